namespace Sampling.Raster;

/// <summary>A GeoTIFF, whose valid cells are the units and whose bands are their columns.</summary>
[Component("geotiff", Aliases = ["tif", "tiff"])]
public sealed class GeoTiff(GeoTiff.Options options, IComponentFactory components) : IFileFormat
{
    /// <param name="NoData">The value of cells without data, in place of the one that the file states.</param>
    /// <param name="Bands">
    /// A column name for each band. By default their descriptions, or else <c>band1</c>, <c>band2</c> and so on.
    /// </param>
    public sealed record Options(double? NoData = null, IReadOnlyList<string>? Bands = null);

    public ITable Open(string path, IDiagnostics diagnostics) =>
        RecordReader.Reading(() =>
        {
            using var image = new TiffImage(path);
            var bands = new Bands(image, options);
            var keys = new GeoKeys(image);
            var system = keys.System(components.Create<IGeometry>(StandardIds.Geometry));
            return new CellTable(new(path, Grid.Of(image, keys), bands, keys.IsGeographic), new(System: system));
        });
}

/// <summary>What has been found in a GeoTIFF's tags.</summary>
internal sealed record RasterFile(string Path, Grid Grid, Bands Bands, bool IsGeographic);
