using System.ComponentModel;
using System.Text.Json.Nodes;

namespace Sampling.Benchmarks;

/// <summary>Writes layers and a raster from a fixed seed, in a square of 100 km in a UTM zone.</summary>
internal static class SyntheticLandscape
{
    private const double West = 450_000;
    private const double South = 5_000_000;
    private const double Side = 100_000;
    private const int Code = 32633;

    /// <summary>Ragged polygons of 24 vertices, one in each square of a grid.</summary>
    public static string Polygons(Workbench bench, int count)
    {
        var random = new RandomSource(1, "polygons");
        var across = (int)Math.Ceiling(Math.Sqrt(count));
        var width = Side / across;
        JsonArray Ring(int index)
        {
            var size = width / 2 * (0.2 + (0.8 * random.NextDouble()));
            var places = Enumerable
                .Range(0, 24)
                .Select(step => (Angle: step / 12.0, Radius: size * (0.6 + (0.4 * random.NextDouble()))))
                .Select(at => new Position(
                    (width * ((index % across) + 0.5)) + (at.Radius * double.CosPi(at.Angle)),
                    (width * ((index / across) + 0.5)) + (at.Radius * double.SinPi(at.Angle))
                ))
                .ToList();
            return new(Places([.. places, places[0]]));
        }

        return Layer(bench, "Polygon", Enumerable.Range(0, count).Select(Ring));
    }

    /// <summary>Winding lines of 8 vertices, from 20 m to 2 km long.</summary>
    public static string Reaches(Workbench bench, int count)
    {
        var random = new RandomSource(1, "reaches");
        JsonArray Line(int index)
        {
            List<Position> places = [new(Side * random.NextDouble(), Side * random.NextDouble())];
            var step = 20 * Math.Pow(100, random.NextDouble()) / 7;
            for (var heading = 2 * random.NextDouble(); places.Count < 8; heading += (random.NextDouble() - 0.5) / 2)
            {
                places.Add(
                    new(places[^1].X + (step * double.CosPi(heading)), places[^1].Y + (step * double.SinPi(heading)))
                );
            }

            return Places(places);
        }

        return Layer(bench, "LineString", Enumerable.Range(0, count).Select(Line));
    }

    /// <summary>A GeoTIFF of one strip, whose cells are bytes in a patchwork of five classes.</summary>
    public static string Raster(Workbench bench, int side)
    {
        const short Short = 3,
            Long = 4,
            Double = 12;
        const int Numbers = 256,
            Cells = 512;
        (int Tag, short Type, int Count, int Value)[] tags =
        [
            (256, Long, 1, side),
            (257, Long, 1, side),
            (258, Short, 1, 8),
            (262, Short, 1, 1),
            (273, Long, 1, Cells),
            (279, Long, 1, side * side),
            (33550, Double, 3, Numbers),
            (33922, Double, 6, Numbers + 24),
            (34735, Short, 12, Numbers + 72),
        ];
        var path = bench.NewPath(".tif");
        using var file = new BinaryWriter(File.Create(path));
        file.Write("II*\0\b\0\0\0"u8);
        file.Write((short)tags.Length);
        foreach (var (tag, type, count, value) in tags)
        {
            file.Write((ushort)tag);
            file.Write(type);
            file.Write(count);
            file.Write(value);
        }

        file.Seek(Numbers, SeekOrigin.Begin);
        Array.ForEach<double>([Side / side, Side / side, 0, 0, 0, 0, West, South + Side, 0], file.Write);
        Array.ForEach<ushort>([1, 1, 0, 2, 1024, 0, 1, 1, 3072, 0, 1, Code], file.Write);
        file.Seek(Cells, SeekOrigin.Begin);
        for (var row = 0; row < side; row++)
        {
            file.Write([
                .. Enumerable.Range(0, side).Select(column => (byte)(1 + (((row / 170) + (2 * (column / 230))) % 5))),
            ]);
        }

        return path;
    }

    private static JsonArray Places(List<Position> places) =>
        [.. places.Select(place => new JsonArray(Math.Round(West + place.X, 2), Math.Round(South + place.Y, 2)))];

    // A GeoPackage, which both sides read soonest. Without GDAL there is no peer either, and GeoJSON serves.
    private static string Layer(Workbench bench, string type, IEnumerable<JsonArray> shapes)
    {
        var text = bench.NewPath(".geojson");
        var features = shapes.Select(
            (shape, index) =>
                $$$"""{"type":"Feature","properties":{"code":{{{index}}} },"geometry":{"type":"{{{type}}}","coordinates":{{{shape.ToJsonString()}}} }}"""
        );
        File.WriteAllText(
            text,
            $$$"""{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:{{{Code}}}"}},"features":[{{{string.Join(",\n", features)}}}]}"""
        );
        try
        {
            var package = bench.NewPath(".gpkg");
            Measurement.Of(new("ogr2ogr", [package, text]));
            return package;
        }
        catch (Win32Exception)
        {
            return text;
        }
    }
}
