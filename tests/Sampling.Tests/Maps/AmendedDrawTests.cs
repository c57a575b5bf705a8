using Sampling.Engine.Analysis.Drawing;
using Sampling.Numerics.Neighbours;
using static Sampling.Tests.Maps.Landscape;

namespace Sampling.Tests.Maps;

/// <summary>A minimum distance, an extension, legacy sites and panels.</summary>
public sealed class AmendedDrawTests : IDisposable
{
    private const string Pps = "probabilities: {type: pps, size: size}";
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private Frame GridFrame(int columns = 12, int rows = 10)
    {
        Grid(_scratch, columns, rows);
        return Bundled.Frame(_scratch.PathOf("grid.csv"), "id: id, coordinates: [x, y]");
    }

    /// <summary>The mean of the squared standard scores of each unit's count, which is near 1 if the chances are right.</summary>
    private static double Misfit(ImmutableArray<double> stated, List<IEnumerable<int>> samples)
    {
        var counts = samples.SelectMany(units => units).CountBy(unit => unit).ToDictionary();
        Assert.All(counts.Keys, unit => Assert.True(stated[unit] > 0));
        return stated
            .Index()
            .Where(unit => unit.Item is > 0 and < 1)
            .Average(unit =>
                Math.Pow(counts.GetValueOrDefault(unit.Index) - (samples.Count * unit.Item), 2)
                / (samples.Count * unit.Item * (1 - unit.Item))
            );
    }

    [LongTheory]
    [InlineData("srs")]
    [InlineData("{type: stratified, by: zone, within: {type: lpm2, legacy: old}}")]
    public void A_minimum_distance_holds_and_the_corrected_probabilities_are_the_true_ones(string design)
    {
        var frame = GridFrame();
        var planned = Bundled.Sampler(design, frame, 8);
        var spaced = new SpacedSampler(planned, new(frame, 8), new((EuclideanSpace)frame.Space, 1000, "1000"));
        var samples = Enumerable.Range(0, 4000).Select(seed => spaced.Draw(new(seed)).Units.AsEnumerable()).ToList();
        Assert.All(samples, units =>
            Assert.DoesNotContain(units, first =>
                units.Any(second => first < second && frame.Space.Between(first, second) < 1000)
            )
        );
        Close(8, spaced.InclusionProbabilities.Sum(), 1e-9);

        // The standard error of the misfit is 0.13, and the simulation's own error adds up to 0.2 to it.
        Assert.InRange(Misfit(spaced.InclusionProbabilities, samples), 0.5, 1.7);
        Assert.True(Misfit(planned.ExpectedCounts().Value, samples) > 5);
    }

    [LongFact]
    public void Units_that_share_their_counts_still_get_the_chances_of_the_edge_and_the_middle()
    {
        var frame = GridFrame(70, 70);
        var spaced = new SpacedSampler(
            Bundled.Sampler("srs", frame, 60),
            new(frame, 60),
            new((EuclideanSpace)frame.Space, 2400, "2400")
        );
        bool IsOnEdge(int unit) =>
            Math.Min(Math.Min(unit % 70, 69 - (unit % 70)), Math.Min(unit / 70, 69 - (unit / 70))) < 2;
        var stated = Enumerable.Range(0, frame.Count).Where(IsOnEdge).Sum(unit => spaced.InclusionProbabilities[unit]);
        Close(stated, Enumerable.Range(0, 1000).Average(seed => spaced.Draw(new(seed)).Units.Count(IsOnEdge)), 0.05);
        Assert.True(stated > 1.15 * 60 * 544 / 4900);
    }

    [LongFact]
    public void Reserves_and_legacy_sites_keep_the_distance_in_an_area_and_the_run_says_what_it_cost()
    {
        var layer = Layer(
            _scratch,
            "EPSG:32631",
            ("a", 1, Polygon(Box(5e5, 0, 501_000, 1000))),
            ("b", 1, Polygon(Box(501_000, 0, 502_000, 1000)))
        );
        _scratch.Write("old.csv", "name,longitude,latitude\nwell,3.004,0.004\n");
        var study =
            $"seed: 1\nframe: {{path: {layer}, extent: area}}\nestimate: {{variables: [y]}}\n"
            + "draw: {n: 10, minimum-distance: 250, legacy: old.csv, design: {type: stratified, by: zone, within: {type: grts, reserve: 2}}}";
        _scratch.Run("draw", study).Ends(0, "minimum distance of 250 m", "corrected", "stands for itself");
        var sites = _scratch.Csv("sample.csv");
        Assert.InRange(LeastDistance(sites.Concat(_scratch.Csv("reserve.csv"))), 250, 1000);
        var legacy = Assert.Single(sites, site => site["legacy_site"] == "1");
        Assert.Equal(("3.004", "0.004", "1"), (legacy["longitude"], legacy["latitude"], legacy["weight"]));
        _scratch.Run("estimate", study).Succeeds();
        Close(
            sites.Sum(site => site.Number("weight") * site.Number("y")),
            _scratch.Csv("estimates.csv")[0].Number("estimate")
        );
    }

    [Theory]
    [InlineData("n: 30, design: grts, minimum-distance: 1000", "cannot be met")]
    [InlineData("n: 110, design: {type: scps, " + Pps + "}, minimum-distance: 500", "both must be in the sample")]
    [InlineData("n: 5, design: srswr, minimum-distance: 500", "with replacement")]
    [InlineData("n: 2, design: {type: cluster, by: size}, minimum-distance: 500", "clusters")]
    [InlineData("n: 9, design: srs, panels: {a: 4, b: 4}", "must add up to n")]
    public void What_cannot_be_drawn_is_refused(string draw, string message) =>
        _scratch.Run("draw", Grid(_scratch) + $"draw: {{{draw}}}").IsRefused("study.yaml:2", message);

    [LongTheory]
    [InlineData("srs", 10, 15)]
    [InlineData("grts", 10, 15)]
    [InlineData("{type: sampford, " + Pps + "}", 20, 80)]
    [InlineData("{type: stratified, by: zone, within: {type: scps, " + Pps + "}}", 6, 14)]
    public void An_extension_keeps_the_sample_and_gives_each_unit_the_chance_of_the_larger_design(
        string design,
        int before,
        int after
    )
    {
        var frame = GridFrame();
        var (earlier, larger) = (Bundled.Sampler(design, frame, before), Bundled.Sampler(design, frame, after));
        List<IEnumerable<int>> samples = [];
        for (var seed = 0; seed < 400; seed++)
        {
            var first = earlier.Draw(new(seed));
            var whole = new Extension(larger, earlier, first, frame).Draw(new(seed, "more")).Units;
            Assert.Empty(first.Units.Except(whole));
            Assert.Equal(after, whole.Distinct().Count());
            samples.Add(whole);
        }

        var stated = larger.ExpectedCounts().Value;
        Assert.InRange(Misfit(stated, samples), 0.5, 1.55);

        // Filling the gaps would favour the edge, if anything did.
        static bool IsOnEdge(int unit) => unit % 12 is 0 or 11 || unit / 12 is 0 or 9;
        var onEdge = samples.ConvertAll(units => (double)units.Count(IsOnEdge));
        var error = Math.Sqrt(onEdge.Average(count => Math.Pow(count - onEdge.Average(), 2)) / samples.Count);
        Close(stated.Where((_, unit) => IsOnEdge(unit)).Sum(), onEdge.Average(), 0, 4 * error);
    }

    [Fact]
    public void An_extended_sample_is_as_well_spread_as_one_drawn_at_once()
    {
        var frame = GridFrame(30, 30);
        var (earlier, larger) = (Bundled.Sampler("lpm2", frame, 20), Bundled.Sampler("lpm2", frame, 35));
        var balance = new VoronoiBalance(frame.Space, larger.ExpectedCounts().Value);
        double Mean(Func<int, Sample> draw) =>
            Enumerable.Range(0, 40).Average(seed => balance.Of(draw(seed).Units.AsSpan()));
        var extended = Mean(seed =>
            new Extension(larger, earlier, earlier.Draw(new(seed)), frame).Draw(new(seed, "more"))
        );
        Assert.InRange(extended / Mean(seed => larger.Draw(new(seed))), 0, 1.1);
    }

    [LongTheory]
    [InlineData(false, "")]
    [InlineData(true, "")]
    [InlineData(false, ", minimum-distance: 500")]
    public void A_sample_is_enlarged_twice_and_then_estimated_without_the_earlier_folders(bool isArea, string spacing)
    {
        var frame = isArea
            ? $"frame: {{path: {Layer(_scratch, "EPSG:32631", ("a", 1, Polygon(Box(5e5, 0, 501_000, 120))))}, extent: area}}\n"
            : Grid(_scratch);
        List<string> kept = [];
        string Study(int n, string extends) =>
            $"seed: {n}\n{frame}draw: {{n: {n}, design: {{type: grts, reserve: 3}}, panels: [odd, even]{extends}{spacing}}}\nestimate: {{variables: [y]}}";
        foreach (var (n, extends) in new[] { (6, ""), (10, ", extends: out6"), (16, ", extends: out10") })
        {
            Scratch
                .Command("draw", _scratch.Write("study.yaml", Study(n, extends)), "--out", _scratch.PathOf($"out{n}"))
                .Succeeds();
            var sites = _scratch.Csv($"../out{n}/sample.csv").OrderBy(site => site.Number("site_order")).ToList();
            var now = sites.ConvertAll(site => $"{site["x"]} {site["y"]} {site["panel"]}");
            Assert.Equal(kept, now.Take(kept.Count));
            Assert.Equal(n / 2, sites.Count(site => site["panel"] == "odd"));
            Assert.InRange(
                LeastDistance(sites.Concat(_scratch.Csv($"../out{n}/reserve.csv"))),
                spacing == "" ? 1e-9 : 500,
                1e4
            );
            kept = now;
        }

        if (spacing == "")
        {
            Scratch.Command("verify", _scratch.PathOf("out16")).Succeeds();
            Assert.All(_scratch.Csv("../out16/sample.csv"), site => Close(isArea ? 7500 : 7.5, site.Number("weight")));
        }

        Directory.Delete(_scratch.PathOf("out10"), recursive: true);
        Scratch.Command("estimate", _scratch.PathOf("study.yaml"), "--out", _scratch.PathOf("out16")).Succeeds();
        Close(
            _scratch.Csv("../out16/sample.csv").Sum(site => site.Number("weight") * site.Number("y")),
            _scratch.Csv("../out16/estimates.csv")[0].Number("estimate")
        );
    }

    [Theory]
    [InlineData("grts", "n: 10, design: grts, extends: first", "raise it above 10")]
    [InlineData("grts", "n: 15, design: grts, extends: nowhere", "no drawn sample")]
    [InlineData("grts", "n: 12, design: {type: grts, " + Pps + "}, extends: first", "cannot lower a chance")]
    [InlineData("srs", "n: 40, design: {type: stratified, by: zone}, extends: first", "Keep the earlier strata")]
    [InlineData("linear-systematic", "n: 20, design: linear-systematic, extends: first", "a pattern")]
    [InlineData("{type: cube, balance: [x]}", "n: 20, design: {type: cube, balance: [x]}, extends: first", "a balance")]
    [InlineData("poisson", "n: 20, design: poisson, extends: first", "random size")]
    public void An_extension_that_would_not_be_valid_is_refused(string earlier, string draw, string message)
    {
        var frame = Grid(_scratch);
        Scratch
            .Command(
                "draw",
                _scratch.Write("first.yaml", frame + $"draw: {{n: 10, design: {earlier}}}"),
                "--out",
                _scratch.PathOf("first")
            )
            .Succeeds();
        _scratch.Run("draw", frame + $"draw: {{{draw}}}").IsRefused("study.yaml:2", message);
    }

    [Fact]
    public void An_extension_needs_the_same_frame_and_a_folder_of_its_own()
    {
        _scratch.Run("draw", Grid(_scratch) + "draw: {n: 10, design: srs}").Succeeds();
        _scratch
            .Run("draw", Grid(_scratch) + "draw: {n: 15, design: srs, extends: out}", "--force")
            .IsRefused("would be lost");
        _scratch
            .Run("validate", Grid(_scratch, rows: 11) + "draw: {n: 15, design: srs, extends: out}")
            .IsRefused("another frame");
    }

    [Fact]
    public void A_legacy_file_gives_the_sample_of_a_legacy_column()
    {
        var frame = Grid(_scratch);
        IEnumerable<string> Sample(string draw) =>
            Rows($"{frame}draw: {{n: 9, {draw}}}").Select(site => site["id"] + " " + site["weight"]);
        var expected = Sample("design: {type: scps, legacy: old}").ToList();
        Assert.Equal(expected, Sample($"design: scps, legacy: '{_scratch.Write("ids.csv", "id\nu50\n")}'"));
        Assert.Equal(
            expected,
            Sample(
                $"design: scps, legacy: {{path: '{_scratch.Write("places.csv", "e,n\n801,1599\n")}', coordinates: [e, n]}}"
            )
        );
        _scratch
            .Run("draw", frame + "draw: {n: 9, design: srs, legacy: ids.csv}")
            .IsRefused("does not take in the legacy sites");
        _scratch.Write("far.csv", "x,y\n0,0\n900,1600\n");
        _scratch
            .Run("draw", frame + "draw: {n: 9, design: scps, legacy: far.csv}")
            .IsRefused("far.csv:3", "must belong to the population");
        _scratch.Write("gap.csv", "x,y\n0,0\n800,\n");
        _scratch
            .Run("draw", frame + "draw: {n: 9, design: scps, legacy: gap.csv}")
            .IsRefused("gap.csv:3", "lacks a coordinate");
    }

    [LongTheory]
    [InlineData(20, 20, 20)]
    [InlineData(30, 15, 15)]
    public void Each_panel_is_well_spread_and_each_site_has_its_share_of_a_chance(params int[] sizes)
    {
        var frame = GridFrame(30, 30);
        var design = Bundled.Sampler("scps", frame, 60);
        int[] Divide(int[] units, int seed) =>
            Panels.Divide(units, sizes, unit => unit % 30 < 15 ? "west" : "east", frame.Space, new(seed));
        foreach (var (panel, size) in sizes.Index())
        {
            var simple = Bundled.Sampler("srs", frame, size);
            var balance = new VoronoiBalance(frame.Space, simple.ExpectedCounts().Value);
            double OfPanel(int seed)
            {
                int[] units = [.. design.Draw(new(seed)).Units];
                var panels = Divide(units, seed);
                Assert.Equal(size, panels.Count(other => other == panel));
                return balance.Of([.. units.Where((_, row) => panels[row] == panel)]);
            }

            Assert.InRange(
                Enumerable.Range(0, 30).Average(OfPanel)
                    / Enumerable.Range(0, 100).Average(seed => balance.Of(simple.Draw(new(seed)).Units.AsSpan())),
                0,
                0.5
            );
        }

        int[] one = [.. design.Draw(new(1)).Units];
        var inFirst = Enumerable
            .Range(0, 600)
            .Select(seed =>
                Divide(one, seed)
                    .Index()
                    .Where(site => site.Item == 0)
                    .Select(site => site.Index)
                    .ToList()
                    .AsEnumerable()
            )
            .ToList();
        Assert.InRange(Misfit([.. one.Select(_ => sizes[0] / 60.0)], inFirst), 0.3, 1.9);
    }
}
