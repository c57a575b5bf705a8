using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Core.Frames;

/// <summary>The list of units to sample from. Further keys go to the file's format.</summary>
/// <param name="Path">The file of units, one to a row.</param>
/// <param name="Units">Instead of a file, the length of a bare ordered list.</param>
/// <param name="Id">The column of unique ids. By default the row number, as the column <c>unit</c>.</param>
/// <param name="Coordinates">
/// The columns that place the units: a list, or <c>{longitude, latitude}</c> in degrees. By default the file's own
/// geometry.
/// </param>
/// <param name="Sort">
/// Columns to order the units by. The sort is stable, and numeric where a column holds only numbers.
/// </param>
/// <param name="Format">The file's format. By default its extension.</param>
/// <param name="Extent">
/// The population of a geographic file: its features or cells, every place in its area, or every place along its length.
/// </param>
/// <param name="Crs">
/// The reference system, where the file states none: a code such as <c>"EPSG:28992"</c>, a <c>.prj</c> file, well-known
/// text or a PROJ string.
/// </param>
/// <param name="Rasters">Further columns, each the value of a raster at the unit's place, as in <c>{elevation: dem.tif}</c>.</param>
/// <param name="Geometry">
/// Whether shapes are measured and placed on the ground. <c>as-stored</c> takes areas from the file's own coordinates,
/// puts every site at its centroid, gives lines no length, and carries only an EPSG code to the outputs.
/// </param>
internal sealed record FrameSection(
    [Shorthand] [InputFile] string? Path = null,
    [Range(1, FrameSection.MostUnits)] int? Units = null,
    [Column(Text = true)] string? Id = null,
    CoordinateSection? Coordinates = null,
    [Column(Text = true)] IReadOnlyList<string>? Sort = null,
    [FormatOfPath] Configured<IFileFormat>? Format = null,
    Extent Extent = Extent.Features,
    string? Crs = null,
    IReadOnlyDictionary<string, RasterSection>? Rasters = null,
    [Formerly("as-stored")] GeometryRule Geometry = GeometryRule.OnTheGround
) : IValidatableObject
{
    public const int MostUnits = 200_000_000;

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Path is null == Units is null)
        {
            yield return new("`frame` needs either `path`, a file of units, or `units`, the length of a bare list.");
        }

        if (Path is null && (Extent != Extent.Features || Crs is not null || Rasters is not null))
        {
            yield return new("`extent`, `crs` and `rasters` need a frame with a `path`.");
        }

        if (Extent != Extent.Features && Geometry == GeometryRule.AsStored)
        {
            yield return new(
                "an area or a length is always measured on the ground. Leave out `geometry`.",
                [nameof(Geometry)]
            );
        }
    }
}

internal enum GeometryRule
{
    OnTheGround,
    AsStored,
}

/// <summary>The columns that place the units.</summary>
/// <param name="Columns">One column for each dimension, in one unit of length.</param>
/// <param name="Longitude">The column of degrees east.</param>
/// <param name="Latitude">The column of degrees north.</param>
internal sealed record CoordinateSection(
    [Shorthand] [Column] IReadOnlyList<string>? Columns = null,
    [Column] string? Longitude = null,
    [Column] string? Latitude = null
) : IValidatableObject
{
    public Coordinates Build() => Columns is null ? new([Longitude!, Latitude!], Geographic: true) : new(Columns);

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (
            Columns is null
                ? Longitude is null || Latitude is null
                : Columns.Count == 0 || Longitude is not null || Latitude is not null
        )
        {
            yield return new(
                "`coordinates` is a list of columns such as [x, y], or {longitude: column, latitude: column}."
            );
        }
        else if (
            Build()
                .Columns.GroupBy(name => name, StringComparer.OrdinalIgnoreCase)
                .FirstOrDefault(group => group.Count() > 1) is
            { } twice
        )
        {
            yield return new($"`coordinates` names the column '{twice.Key}' twice.");
        }
    }
}
