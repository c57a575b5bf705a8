using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Files;

namespace Sampling.Engine.Core.Frames;

/// <summary>Where a frame lies on the Earth: its reference system, its shapes, and the rasters that cover it.</summary>
internal sealed class Geography
{
    private readonly FrameSection _section;
    private readonly ReferenceSystem? _stated;
    private readonly IDiagnostics _diagnostics;

    /// <param name="section">What the config says of the frame.</param>
    /// <param name="table">Its opened file.</param>
    /// <param name="components">The components of the run.</param>
    /// <param name="folder">What the config's paths are relative to.</param>
    /// <param name="diagnostics">Where warnings go.</param>
    private Geography(
        FrameSection section,
        ITable table,
        ComponentFactory components,
        string folder,
        IDiagnostics diagnostics
    )
    {
        (_section, _diagnostics) = (section, diagnostics);
        var definition = Path.GetExtension(section.Crs)?.ToUpperInvariant() is ".PRJ" or ".WKT"
            ? Path.GetFullPath(section.Crs!, folder)
            : null;
        Files = [.. new[] { definition }.OfType<string>(), .. Rasters.Values.Select(raster => raster.Path)];
        if (Files.FirstOrDefault(file => !File.Exists(file)) is { } missing)
        {
            throw FilePaths.Missing(missing, null);
        }

        if (section.Crs is { } crs && !AsStored)
        {
            var geometry = components.Configure<IGeometry>(StandardIds.Geometry).Value;
            _stated = geometry.System(definition is null ? crs : File.ReadAllText(definition));
        }

        Table = Reread(table);
        if (
            (section.Sort ?? [])
                .Append(section.Id)
                .Intersect(AddedNames, StringComparer.OrdinalIgnoreCase)
                .FirstOrDefault() is
            { } added
        )
        {
            throw new InputException(
                $"`sort` and `id` take columns of the frame's own file, and '{added}' is not one."
            );
        }
    }

    /// <summary>The frame's file, read as the config asks.</summary>
    public ITable Table { get; }

    /// <summary>The further files that the frame depends on.</summary>
    public IReadOnlyList<string> Files { get; }

    public Extent Extent => _section.Extent;

    /// <summary>What the extent measures, for messages.</summary>
    public string Quantity => Extent == Extent.Area ? "area" : "length";

    /// <summary>Whether the outputs are as the first release wrote them.</summary>
    public bool AsStored => _section.Geometry == GeometryRule.AsStored;

    /// <summary>The file's shapes, unless other columns place the units.</summary>
    public ILayer? Layer =>
        _section.Coordinates is null || Extent != Extent.Features || NamesOwnCoordinates ? Table.Layer : null;

    /// <summary>Whether the frame is one that the first release could not read, so that no output need stay the same.</summary>
    public bool IsNew => !AsStored && (_stated is not null || Extent != Extent.Features || Table.Layer is IRaster);

    /// <summary>The names that a config may use as columns, beyond those of the file.</summary>
    public IEnumerable<string> AddedNames =>
        Rasters.Keys.Concat(Extent == Extent.Features ? [] : PointCoordinates.Columns);

    /// <summary>The coordinates of points within the shapes.</summary>
    public Coordinates PointCoordinates
    {
        get
        {
            var layer = Table.Layer!;
            var isWgs84 = layer.System?.IsWgs84 ?? layer.IsGeographic;
            return new(isWgs84 ? ["longitude", "latitude"] : ["x", "y"], layer.IsGeographic) { System = layer.System };
        }
    }

    private IReadOnlyDictionary<string, RasterSection> Rasters =>
        _section.Rasters ?? ImmutableDictionary<string, RasterSection>.Empty;

    private bool NamesOwnCoordinates =>
        Table.Coordinates?.Columns.SequenceEqual(
            _section.Coordinates!.Build().Columns.Take(2),
            StringComparer.OrdinalIgnoreCase
        ) == true;

    /// <summary>The geography of a frame, or null if neither its file nor the config has any.</summary>
    public static Geography? Of(
        FrameSection section,
        ITable? table,
        ComponentFactory components,
        string folder,
        IDiagnostics diagnostics
    ) =>
        table is null || (table.Layer is null && section is { Crs: null, Rasters: null, Extent: Extent.Features })
            ? null
            : new(section, table, components, folder, diagnostics);

    /// <summary>The first two coordinates of each unit.</summary>
    public static Func<int, Position> Places(Frame frame)
    {
        if (frame.Coordinates is not { Columns: [var first, var second, ..] })
        {
            throw new InputException("this needs a frame with two coordinates. Give `coordinates` under `frame`.");
        }

        var (x, y) = (frame.NumbersOrMissing(first), frame.NumbersOrMissing(second));
        return unit => new(x[unit], y[unit]);
    }

    /// <summary>The loaded frame with its reference system, and with the rasters' columns if its rows are the units.</summary>
    public StudyFrame Locate(StudyFrame loaded)
    {
        Config.Places.At(FilePaths.Shown(_section.Path!), () => Layer?.Inspect(_diagnostics));
        if (Extent != Extent.Features)
        {
            return loaded.Placed(null, this);
        }

        var located = loaded.Placed(WithSystem(loaded.Frame), this);
        return WithRasters(located).Placed(located.Frame.Coordinates, this);
    }

    public StudyFrame WithRasters(StudyFrame source)
    {
        if (Rasters.Count == 0)
        {
            return source;
        }

        if (Rasters.Keys.FirstOrDefault(source.Frame.Has) is { } taken)
        {
            throw new InputException($"the frame already has a column '{taken}'. Give the raster's another name.");
        }

        // Finds a frame without coordinates before any raster is blamed for it.
        Places(source.Frame);
        return source.With([.. Rasters.Select(raster => raster.Value.Column(raster.Key, source, _diagnostics))]);
    }

    private ITable Reread(ITable table)
    {
        if (table.Layer is not { } layer)
        {
            return Extent == Extent.Features
                ? table
                : throw new InputException(
                    "`extent` needs a file of polygons, lines or cells, such as a GeoPackage, and this one has no shapes."
                );
        }

        var placesUnits =
            _section.Coordinates is null
            || table.Coordinates?.Columns.SequenceEqual(
                _section.Coordinates.Build().Columns,
                StringComparer.OrdinalIgnoreCase
            ) == true;
        if (!placesUnits && Extent != Extent.Features)
        {
            throw new InputException(
                "with `extent`, the points are placed within the file's own shapes. Leave out `coordinates`."
            );
        }

        if (placesUnits && _stated is not null && layer.System is { Obstacle: null } own && !own.IsSameAs(_stated))
        {
            throw new InputException(
                $"`crs` says {_stated.Name}, but the file states {own.Name}. `crs` tells what the coordinates are, and "
                    + "transforms nothing. Leave it out, or correct the file."
            );
        }

        var system = placesUnits && layer.System is not { Obstacle: null } ? _stated : null;
        var options = new LayerOptions(Extent, system, AsStored);
        return options == new LayerOptions() ? table : layer.Under(options);
    }

    private Coordinates? WithSystem(Frame frame)
    {
        if (frame.Coordinates is not { Columns.Count: >= 2 } given || AsStored)
        {
            return _stated is null
                ? frame.Coordinates
                : throw new InputException("`crs` needs `coordinates`, the columns that it describes.");
        }

        var own = Layer is not null || CopiesOwnCoordinates(frame) ? Table.Layer?.System : null;
        var system = own ?? _stated;
        if (given.Geographic && system?.IsGeographic == false)
        {
            throw new InputException(
                $"{system.Name} is a projection, but `coordinates` names degrees. Write them as a list, such as [x, y]."
            );
        }

        // A list of columns has always meant a flat map, unless `crs` says otherwise.
        return given with
        {
            System = system,
            Geographic = given.Geographic || _stated?.IsGeographic == true,
        };
    }

    // Files that were made from a table often keep its coordinates as attributes too.
    private bool CopiesOwnCoordinates(Frame frame)
    {
        if (_stated is not null || Table.Coordinates is not { } own || frame.Coordinates!.Columns.Count < 2)
        {
            return false;
        }

        var tolerance = own.Geographic ? 1e-5 : 1;
        return own
            .Columns.Zip(frame.Coordinates.Columns)
            .All(axis =>
                frame
                    .NumbersOrMissing(axis.First)
                    .Zip(frame.NumbersOrMissing(axis.Second))
                    .All(cell => !(Math.Abs(cell.First - cell.Second) > tolerance))
            );
    }
}
