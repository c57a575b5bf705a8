namespace Sampling.Benchmarks;

/// <summary>Points from polygons and from a stream network, and cells from a large raster.</summary>
internal sealed class Landscapes : IBenchmarks
{
    private const int Size = 1000;
    private const int RasterSide = 5000;
    private const double LeastSpeedUp = 5;
    private const double MostMegabytes = 3000;

    public IEnumerable<BenchmarkCase> Cases =>
        [
            new(
                "maps-polygons",
                "1,000 points from 10,000 polygons, against spsurvey, or else sf and BalancedSampling",
                bench => Points(bench, SyntheticLandscape.Polygons(bench, 10_000), "area")
            ),
            new(
                "maps-reaches",
                "1,000 points from 100,000 reaches, against spsurvey, or else sf and BalancedSampling",
                bench => Points(bench, SyntheticLandscape.Reaches(bench, 100_000), "length")
            ),
            new("maps-raster", "1,000 cells from a raster of 25 million", Raster),
        ];

    // Both sides start from the file. Ours is the whole command, and the peer's leaves out starting R and its packages.
    private static IEnumerable<Row> Points(Workbench bench, string path, string extent)
    {
        var file = Workbench.Quoted(path);
        var reading = $"shapes <- st_read({file}, quiet = TRUE)";
        var spsurvey = bench.R.Time("spsurvey", "", $"{reading}; sites <- grts(shapes, n_base = {Size})");
        var peer = spsurvey
            ?? (
                bench.R.Run("sf") is null
                    ? null
                    : bench.R.Time(
                        "BalancedSampling",
                        "library(sf)",
                        $"{reading}; xy <- st_coordinates(st_cast(st_combine(st_sample(shapes, 100000)), 'POINT'))[, 1:2]; "
                            + $"sites <- lpm2(rep({Size} / nrow(xy), nrow(xy)), xy)"
                    )
            );
        var design = spsurvey is null ? "lpm2" : "grts";
        var ours = bench.Command(
            "draw",
            $"{{seed: 1, frame: {{path: {file}, extent: {extent}}}, draw: {{n: {Size}, design: {design}}}}}",
            runs: 3
        );
        return
        [
            Row.Faster($"whole command, {design}", ours.Seconds, peer?.Seconds, LeastSpeedUp),
            Row.Memory(ours.PeakMegabytes, against: peer?.PeakMegabytes),
        ];
    }

    private static IEnumerable<Row> Raster(Workbench bench)
    {
        var file = Workbench.Quoted(SyntheticLandscape.Raster(bench, RasterSide));
        (string Name, string Design)[] designs =
        [
            ("grts", "grts"),
            ("lpm2", "lpm2"),
            ("lpm2 within the band's classes", "{type: stratified, by: band1, within: lpm2}"),
        ];
        foreach (var (name, design) in designs)
        {
            var run = bench.Command("draw", $"{{seed: 1, frame: {file}, draw: {{n: {Size}, design: {design}}}}}");
            yield return Row.Time($"whole command, {name}", run.Seconds);
            yield return Row.Memory(run.PeakMegabytes, MostMegabytes);
        }
    }
}
