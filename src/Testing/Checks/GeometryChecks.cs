namespace Sampling.Testing;

internal static class GeometryChecks
{
    public static void Run(IGeometry geometry, Findings findings)
    {
        findings.Claim("the origin of a UTM zone, there and back", () => Origin(geometry.System("EPSG:32633")));
        findings.Claim("the area of a square, and places within it", () => Square(geometry));
    }

    private static string? Origin(ReferenceSystem system)
    {
        var degrees = system.ToWgs84(new(500_000, 0));
        var back = system.FromWgs84(new(15, 0));
        return double.Hypot(degrees.X - 15, degrees.Y) < 1e-6 && double.Hypot(back.X - 500_000, back.Y) < 0.1
            ? null
            : $"it came to {degrees}, and back to {back}";
    }

    private static string? Square(IGeometry geometry)
    {
        double[] corners = [0, 0, 10, 0, 10, 10, 0, 10, 0, 0];
        int[] header = [3, 1, corners.Length / 2];
        byte[] shape = [1, .. header.SelectMany(BitConverter.GetBytes), .. corners.SelectMany(BitConverter.GetBytes)];
        var layer = geometry.Table(new(["id"], () => [(["a"], shape)], null)).Layer?.Under(new(Extent.Area)).Layer;
        if (layer?.Measures() is not [100])
        {
            return "its area is not 100";
        }

        var places = new Position[3];
        layer.Place(0, [0.1, 0.5, 0.9], new(1), places);
        return places.All(place => place is { X: >= 0 and <= 10, Y: >= 0 and <= 10 })
            ? null
            : "a place lies outside it";
    }
}
