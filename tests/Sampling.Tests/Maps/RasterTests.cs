using static Sampling.Tests.Maps.Landscape;

namespace Sampling.Tests.Maps;

public sealed class RasterTests : IDisposable
{
    // 40 columns and 37 rows of 10 m. A cell holds its column plus twice its row, and every seventh has no data.
    private const string Make = """
        import numpy
        def make(name, kind, options='', text='EPSG:32631', bands=1, grid=(5e5, 10, 0, 370, 0, -10), hide='value'):
            rows, columns = numpy.indices((37, 40))
            valid = (40 * rows + columns) % 7 != 0
            made = gdal.GetDriverByName('GTiff').Create(name, 40, 37, bands, gdal.GetDataTypeByName(kind), options.split())
            made.SetGeoTransform(grid)
            made.SetSpatialRef(system(text))
            for band in range(1, bands + 1):
                if hide == 'value': made.GetRasterBand(band).SetNoDataValue(255)
                made.GetRasterBand(band).WriteArray(numpy.where(valid, columns + 2 * rows + band - 1, numpy.nan if hide == 'nan' else 255))
            if hide == 'mask':
                gdal.SetConfigOption('GDAL_TIFF_INTERNAL_MASK', 'YES')
                made.CreateMaskBand(gdal.GMF_PER_DATASET)
                made.GetRasterBand(1).GetMaskBand().WriteArray(255 * valid)
            if hide == 'alpha': made.GetRasterBand(bands).WriteArray(255 * valid)
            answer.append(name)
            return made

        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [LongFact(Gdal.Program)]
    public void Every_layout_gives_the_same_cells()
    {
        const string Layouts = """
            tiles = ' TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16'
            for kind in ('Byte', 'Int16', 'UInt16', 'Int32', 'UInt32', 'Float32', 'Float64'):
                for packing in ('NONE', 'LZW', 'DEFLATE', 'PACKBITS', 'ZSTD'):
                    for predictor in (1, 2, 3)[:1 if packing in ('NONE', 'PACKBITS') else 3 if 'Float' in kind else 2]:
                        common = f'COMPRESS={packing} PREDICTOR={predictor}'
                        make(f'{kind}-{packing}-{predictor}-strips.tif', kind, common + ' BLOCKYSIZE=5')
                        make(f'{kind}-{packing}-{predictor}-tiles.tif', kind, common + tiles + ' BIGTIFF=YES', bands=2)
                        make(f'{kind}-{packing}-{predictor}-planes.tif', kind, common + tiles + ' INTERLEAVE=BAND', bands=2)
                        if predictor < 3: make(f'{kind}-{packing}-{predictor}-big.tif', kind, common + ' ENDIANNESS=BIG')
            make('nan.tif', 'Float32', hide='nan')
            make('mask.tif', 'Byte', hide='mask')
            make('alpha.tif', 'Byte', 'ALPHA=YES', bands=2, hide='alpha')
            make('point.tif', 'Byte').SetMetadataItem('AREA_OR_POINT', 'Point')
            gdal.Translate('cloud.tif', 'Float32-LZW-1-strips.tif', format='COG'); answer.append('cloud.tif')
            """;
        var cells = Enumerable
            .Range(0, 40 * 37)
            .Where(cell => cell % 7 != 0)
            .Select(cell => (Column: cell % 40, Row: cell / 40))
            .ToList();
        bool IsRight(string file)
        {
            try
            {
                var frame = Bundled.Frame(_scratch.PathOf(file));
                return frame.Numbers("x").SequenceEqual(cells.Select(cell => 500_005.0 + (10 * cell.Column)))
                    && frame.Numbers("y").SequenceEqual(cells.Select(cell => 365.0 - (10 * cell.Row)))
                    && frame.Numbers("band1").SequenceEqual(cells.Select(cell => cell.Column + (2.0 * cell.Row)))
                    && (
                        !frame.Has("band2")
                        || frame.Numbers("band2").SequenceEqual(frame.Numbers("band1").Select(value => value + 1))
                    );
            }
            catch (InputException)
            {
                return false;
            }
        }

        var files = Gdal.Ask(_scratch, Make + Layouts).AsArray().Select(name => (string)name);
        Gdal.FindsNo(files.Where(file => !IsRight(file)));
    }

    [NeedsProgram(Gdal.Program)]
    public void GDAL_finds_each_sites_value_at_its_longitude_and_latitude()
    {
        const string Systems = """
            make('dutch.tif', 'Int16', text='EPSG:28992', grid=(155000, 10, 0, 463000, 0, -10))
            make('degrees.tif', 'Int16', text='EPSG:4326', grid=(179, 0.1, 0, 60, 0, -0.1))
            make('turned.tif', 'Int16', grid=(5e5, 80, 60, 1e6, 60, -80))
            make('albers.tif', 'Int16', text='+proj=aea +lat_0=23 +lon_0=-95 +lat_1=29.5 +lat_2=45.5 +x_0=1000 +datum=NAD83 +units=us-ft', grid=(5e5, 90, 0, 2e6, 0, -90))
            make('polar.tif', 'Int16', text='+proj=stere +lat_0=-90 +lat_ts=-60 +lon_0=20 +datum=WGS84', grid=(5e5, 90, 0, 2e6, 0, -90))
            make('esri.tif', 'Int16', text='ESRI:102013', grid=(-293000, 50, 0, 2317000, 0, -50))
            """;
        const string LookUp = """
            for name, lon, lat in given:
                raster = gdal.Open(name)
                x, y, _ = osr.CoordinateTransformation(system('EPSG:4326'), raster.GetSpatialRef()).TransformPoint(lon, lat)
                column, row = gdal.ApplyGeoTransform(gdal.InvGeoTransform(raster.GetGeoTransform()), x, y)
                answer.append(float(raster.ReadAsArray()[int(row), int(column)]))
            """;
        var sites = Gdal.Ask(_scratch, Make + Systems)
            .AsArray()
            .SelectMany(file =>
                Rows($"frame: '{_scratch.PathOf((string)file)}'\ndraw: {{n: 10, design: scps}}")
                    .Select(site => (File: (string)file, Site: site))
            )
            .ToList();
        var places = sites.Select(one => new System.Text.Json.Nodes.JsonArray(
            one.File,
            one.Site.Number("longitude"),
            one.Site.Number("latitude")
        ));
        var found = Gdal.Ask(_scratch, LookUp, new System.Text.Json.Nodes.JsonArray([.. places])).AsArray();
        Assert.Equal(sites.Select(one => one.Site.Number("band1")), found.Select(value => (double)value));
    }

    [LongFact(Gdal.Program)]
    public void Further_rasters_give_columns_and_strata_and_a_raster_may_be_an_area()
    {
        // The cover is in degrees: class 1 west of the zone's easting 500,200, and class 2 east of it.
        const string Rasters = """
            named = make('height.tif', 'Int16', bands=2)
            named.GetRasterBand(1).SetDescription('height'); named.GetRasterBand(1).SetScale(0.1); named.GetRasterBand(1).SetOffset(5)
            named = None
            edge = osr.CoordinateTransformation(system('EPSG:32631'), system('EPSG:4326')).TransformPoint(500200, 0)[0]
            cover = make('cover.tif', 'Byte', text='EPSG:4326', grid=(edge - 0.02, 0.001, 0, 0.02, 0, -0.001))
            cover.GetRasterBand(1).WriteArray(1 + (numpy.indices((37, 40))[1] >= 20))
            cover = None
            make('lerc.tif', 'Float32', 'COMPRESS=LERC')
            """;
        Gdal.Ask(_scratch, Make + Rasters);
        const string Draw =
            "draw: {n: 20, design: {type: stratified, by: cover, allocation: equal, within: lpm2}}\nestimate: {variables: [height]}";
        foreach (var (extent, size) in new[] { ("features", 1268), ("area", 126_800) })
        {
            _scratch
                .Run(
                    "run",
                    $"seed: 1\nframe: {{path: height.tif, extent: {extent}, rasters: {{cover: cover.tif, again: {{path: height.tif, band: 2}}}}}}\n{Draw}",
                    "--force"
                )
                .Succeeds();
            var sites = _scratch.Csv("sample.csv");
            Assert.Equal(10, sites.Count(site => site["cover"] == "1"));
            Assert.All(sites, site => Assert.Equal(site.Number("x") < 500_200 ? "1" : "2", site["cover"]));
            Assert.All(sites, site => Close(5 + (0.1 * (site.Number("again") - 1)), site.Number("height")));
            Close(size, sites.Sum(site => site.Number("weight")), 1e-9);
            Assert.True(_scratch.Json("manifest.json")["inputs"].AsObject().ContainsKey("cover.tif"));
            Scratch.Command("verify", _scratch.Out).Succeeds();
        }

        _scratch
            .Run("validate", "frame: {path: cover.tif, rasters: {height: height.tif}}")
            .IsRefused("height.tif", "`band`");
        _scratch.Run("validate", "frame: lerc.tif").IsRefused("lerc.tif", "compression", "gdal_translate");
    }
}
