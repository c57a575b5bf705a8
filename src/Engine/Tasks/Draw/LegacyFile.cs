using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Draw;

/// <summary>Finds the sites of a legacy file in the frame.</summary>
internal sealed class LegacyFile
{
    /// <summary>The column that marks them.</summary>
    public const string Column = "legacy_site";

    // What a receiver's error allows for, and beside a line the width of a river too.
    private const double NearMetres = 5;
    private const double NearLineMetres = 50;

    private readonly StudyRun _run;
    private readonly LegacySection _section;
    private readonly TableSection _file;
    private readonly ITable _table;
    private readonly TableColumns _columns;

    public LegacyFile(StudyRun run, LegacySection section)
    {
        (_run, _section) = (run, section);
        _file = new(section.Path, section.Format, section.Id);
        _table = run.Open(_file);
        _columns = new(_table, _file.Name, section.Id ?? run.Source.IdName, []);
        if (_columns.Count == 0)
        {
            throw new InputException("the file has no sites.", _file.Name);
        }

        if (run.Frame.Has(Column))
        {
            throw new InputException(
                $"the frame has a column '{Column}', and the legacy sites need that name. Rename it.",
                _file.Name
            );
        }
    }

    private StudyFrame Source => _run.Source;

    /// <summary>The units of a list that are legacy sites.</summary>
    public HashSet<int> Units() => Places.At(_file.Name, () =>
        {
            var hasIds = Source.Frame.IdColumn is not null && _columns.IndexOf(Source.IdName) >= 0;
            var isPlaced =
                Source.Frame.Coordinates is { Columns.Count: >= 2 }
                && CoordinatesFor(Source.Frame.Coordinates) is not null;
            var units =
                _section.Id is not null || hasIds || !isPlaced ? ById() : UnitsAt(PlacesIn(Source.Frame.Coordinates!));
            return units.ToHashSet();
        });

    /// <summary>The sites as points within the features of an area or a length.</summary>
    /// <param name="measure">What each is to stand for.</param>
    public List<Candidate> Points(double measure) => Places.At(_file.Name, () =>
        {
            var places = PlacesIn(Source.Geography!.PointCoordinates);
            return UnitsAt(places).Zip(places, (feature, place) => new Candidate(feature, place, measure)).ToList();
        });

    private int[] ById()
    {
        var ids = SampleFile.IdColumn(_run, _columns, _file);
        int Unit(int row) =>
            Source.Find(ids[row].ToString()) is >= 0 and var unit
                ? unit
                : throw new InputException(
                    $"the frame has no unit '{ids[row]}'. A legacy site must belong to the population.",
                    _columns.Locate(row)
                );
        return [.. Enumerable.Range(0, ids.Count).Select(Unit)];
    }

    private int[] UnitsAt(Position[] places)
    {
        if (Array.FindIndex(places, place => !place.IsKnown) is >= 0 and var unplaced)
        {
            throw new InputException(
                "this site lacks a coordinate, or has one that is not on the globe. Fill it in, or remove the site.",
                _columns.Locate(unplaced)
            );
        }

        var metres = Source.Geography?.Extent == Extent.Length ? NearLineMetres : NearMetres;
        var units = Source.Geography?.Layer is { } layer
            ? Source.UnitsOf(layer.RowsAt(places, metres))
            : Array.ConvertAll(places, Nearest);
        var outside = Array.IndexOf(units, -1);
        return outside < 0
            ? units
            : throw new InputException(
                FormattableString.Invariant(
                    $"this site, at ({places[outside].X}, {places[outside].Y}) in the frame's coordinates, is over {metres} m "
                )
                    + "from anything in the frame. A legacy site must belong to the population. Check the file's `crs`, or remove the site.",
                _columns.Locate(outside)
            );
    }

    private int Nearest(Position place)
    {
        var places = Geography.Places(Source.Frame);
        var isGeographic = Source.Frame.Coordinates!.Geographic;
        var east = isGeographic ? double.CosPi(place.Y / 180) : 1;
        double Gap(int unit) => double.Hypot(east * (places(unit).X - place.X), places(unit).Y - place.Y);
        var nearest = Enumerable.Range(0, Source.Frame.Count).MinBy(Gap);
        return Gap(nearest) * (isGeographic ? MapFigure.MetresPerDegree : 1) <= NearMetres ? nearest : -1;
    }

    private Position[] PlacesIn(Coordinates frame)
    {
        var own = CoordinatesFor(frame)
            ?? throw new InputException(
                $"the sites have no coordinates. Name their columns with `coordinates` beside the file's `path`. Its columns are {string.Join(", ", _columns.Names.Take(20))}."
            );
        if (own.Columns.FirstOrDefault(name => _columns.IndexOf(name) < 0) is { } absent)
        {
            throw _columns.Lacks(absent);
        }

        var move = Reprojection.Between(own, frame, "the legacy file", "the frame", _run.Diagnostics);
        var (x, y) = (_columns.Numbers(own.Columns[0]), _columns.Numbers(own.Columns[1]));
        return [.. x.Zip(y, (east, north) => move(new(east, north)))];
    }

    /// <summary>The file's own coordinates, or null if it has none.</summary>
    private Coordinates? CoordinatesFor(Coordinates frame)
    {
        bool Has(IEnumerable<string> names) => names.All(name => _columns.IndexOf(name) >= 0);
        var degrees = new Coordinates(["longitude", "latitude"], Geographic: true);
        var own = _section.Coordinates is { } named ? frame with { Columns = named } : _table.Coordinates;
        own ??= Has(frame.Columns.Take(2)) ? frame with { Columns = [.. frame.Columns.Take(2)] } : null;
        own ??= Has(degrees.Columns) ? degrees : null;
        if (own is null || _section.Crs is not { } crs)
        {
            return own;
        }

        var system = _run.Components.Configure<IGeometry>(StandardIds.Geometry).Value.System(crs);
        return own with { System = system, Geographic = system.IsGeographic ?? false };
    }
}
