using System.Text.Json.Nodes;
using static Sampling.Tests.Maps.Landscape;

namespace Sampling.Tests.Maps;

/// <summary>Points in areas and along lines. Counts are held to 4.5 binomial standard errors, which spreading only lowers.</summary>
public sealed class ExtentTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    // A frame with a hole (6400), a diagonal sliver (50), and a triangle with a far islet (2500 + 100).
    private string Awkward() =>
        Layer(
            _scratch,
            null,
            ("land", 1, Polygon(Box(1000, 1000, 1100, 1100), Box(1020, 1020, 1080, 1080))),
            ("ditch", 40, Polygon(Ring(1200, 1000, 1200.1, 1000, 1700.1, 1500, 1700, 1500))),
            (
                "land",
                3,
                Shape(
                    "MultiPolygon",
                    [
                        new JsonArray(Ring(2000, 1000, 2000, 1050, 2100, 1000)),
                        new JsonArray(Box(9000, 9000, 9010, 9010)),
                    ]
                )
            )
        );

    private static void HasShare(List<CsvRow> sites, double share, Func<CsvRow, bool> isInside) =>
        Close(share * sites.Count, sites.Count(isInside), 0, 4.5 * Math.Sqrt(sites.Count * share * (1 - share)));

    private List<CsvRow> Repeated(string frame, string draw, int repeat)
    {
        _scratch.Run("draw", $"seed: 2\nframe: {{{frame}}}\ndraw: {{{draw}, repeat: {repeat}}}", "--force").Succeeds();
        return _scratch.Csv("samples.csv");
    }

    [LongTheory]
    [InlineData("srs")]
    [InlineData("grts")]
    [InlineData("scps")]
    [InlineData("lpm2")]
    public void Parts_of_awkward_shapes_get_points_in_proportion_to_their_areas(string design)
    {
        const double Area = 9050;
        var sites = Repeated($"path: {Awkward()}, id: id, extent: area", $"n: 20, design: {design}", 200);
        Assert.All(sites, site => Close(Area / 20, site.Number("weight"), 1e-9));
        HasShare(sites, 0, site => Math.Max(Math.Abs(site.Number("x") - 1050), Math.Abs(site.Number("y") - 1050)) < 30);
        HasShare(sites, 1200 / Area, site => site.Number("x") < 1020 && Math.Abs(site.Number("y") - 1050) < 30);
        HasShare(sites, 2000 / Area, site => site["id"] == "f0" && site.Number("y") > 1080);
        HasShare(sites, 50 / Area, site => site.Number("x") - site.Number("y") is >= 200 and <= 200.1);
        HasShare(sites, 100 / Area, site => site.Number("x") >= 9000);
        HasShare(sites, 625 / Area, site => site.Number("x") is > 2050 and < 2100);
        HasShare(sites, 625 / Area, site => site["id"] == "f2" && site.Number("y") is > 1025 and < 1050);
    }

    [Fact]
    public void A_density_follows_its_column_with_exact_weights()
    {
        const double Integral = 6400 + (40 * 50) + (3 * 2600);
        var sites = Repeated(
            $"path: {Awkward()}, id: id, extent: area",
            "n: 30, design: {type: lpm2, probabilities: {type: pps, size: density}}",
            60
        );
        foreach (var (id, density, area) in new[] { ("f0", 1, 6400), ("f1", 40, 50), ("f2", 3, 2600) })
        {
            HasShare(sites, density * area / Integral, site => site["id"] == id);
            Assert.All(sites.Where(site => site["id"] == id), site =>
                Close(Integral / 30 / density, site.Number("weight"), 1e-9)
            );
        }
    }

    [Theory]
    [InlineData("equal", 100)]
    [InlineData("proportional", 1)]
    [InlineData("{type: given, sizes: {ditch: 190, land: 10}}", 190)]
    public void A_sliver_of_a_stratum_gets_its_sample_and_its_weights_add_up_to_its_area(string allocation, int inDitch)
    {
        var sites = Rows(
            $"frame: {{path: {Awkward()}, extent: area}}\ndraw: {{n: 200, design: {{type: stratified, by: zone, allocation: {allocation}}}}}"
        );
        var ditch = sites.FindAll(site => site["zone"] == "ditch");
        Assert.Equal(inDitch, ditch.Count);
        Close(50, ditch.Sum(site => site.Number("weight")), 1e-9);
        Close(9050, sites.Sum(site => site.Number("weight")), 1e-9);
    }

    [Fact]
    public void Short_reaches_get_points_in_proportion_to_their_lengths()
    {
        var stubs = Enumerable.Range(0, 500).Select(index => ("stub", 1.0, Line(5000 + index, 0, 5000 + index, 0.5)));
        var layer = Layer(
            _scratch,
            null,
            [("river", 1, Line(1000, 0, 1000, 600, 1300, 1000, 1300, 1000, 1300, 1650)), .. stubs]
        );
        var sites = Repeated($"path: {layer}, id: id, extent: length", "n: 10, design: grts", 200);
        Assert.All(sites, site => Close(200, site.Number("weight"), 1e-9));
        HasShare(sites, 0.125, site => site["id"] != "f0");
        HasShare(sites, 0.025, site => site["id"] != "f0" && site.Number("y") < 0.1);
        HasShare(sites, 0.25, site =>
            site.Number("x") is > 1000 and < 1300
            && Math.Abs((4 * (site.Number("x") - 1000)) - (3 * (site.Number("y") - 600))) < 1e-6
        );
    }

    [Fact]
    public void Degrees_give_true_areas_across_the_date_line()
    {
        // From the equator to the pole: an eighteenth of the ellipsoid's northern half, whose whole surface is known.
        var layer = Layer(_scratch, null, ("a", 1, Polygon(Box(170, 0, -170, 90))));
        var sites = Repeated($"path: {layer}, extent: area", "n: 100, design: lpm2", 12);
        Close(510_065_621.724e6 / 36 / 100, sites[0].Number("weight"), 1e-7);
        HasShare(sites, 1, site => Math.Abs(site.Number("longitude")) is >= 170 and <= 180);
        HasShare(sites, 0.5, site => site.Number("longitude") < 0);
        HasShare(sites, 0.498, site => site.Number("latitude") < 30);

        // The meridian's quadrant.
        var line = Rows(
            $"frame: {{path: {Layer(_scratch, null, ("a", 1, Line(10, 0, 10, 90)))}, extent: length}}\ndraw: {{n: 1, design: srs}}"
        );
        Close(10_001_965.729, line[0].Number("weight"), 1e-7);
    }

    [Fact]
    public void A_distorted_map_gives_the_areas_and_the_chances_of_the_ground()
    {
        var east = 6_378_137 * Math.PI / 9;
        var north = 6_378_137 * Math.Asinh(double.TanPi(80.0 / 180));
        string Frame(string crs, JsonArray ring) =>
            $"path: {Layer(_scratch, crs, ("a", 1, Polygon(ring)))}, extent: area";
        var inDegrees = Rows($"frame: {{{Frame(null, Box(0, 0, 20, 80))}}}\ndraw: {{n: 1000, design: grts}}");
        var inMercator = Rows(
            $"frame: {{{Frame("EPSG:3857", Box(0, 0, east, north))}}}\ndraw: {{n: 1000, design: grts}}"
        );
        Close(inDegrees[0].Number("weight"), inMercator[0].Number("weight"), 1e-7);
        HasShare(inMercator, 0.506, site => site.Number("latitude") < 30);

        // A square round the south pole, where this projection's scale is 0.97277.
        var polar = Rows($"frame: {{{Frame("EPSG:3031", Box(-1e4, -1e4, 1e4, 1e4))}}}\ndraw: {{n: 1, design: srs}}");
        Close(4e8 / Math.Pow(0.97277, 2), polar[0].Number("weight"), 2e-3);
    }

    [Fact]
    public void Feet_become_metres()
    {
        var layer = Layer(_scratch, "EPSG:2263", ("a", 1, Polygon(Box(1e6, 2e5, 1e6 + 3937, 2e5 + 3937))));
        Close(
            1200 * 1200,
            Rows($"frame: {{path: {layer}, extent: area}}\ndraw: {{n: 1, design: srs}}")[0].Number("weight"),
            1e-9
        );
    }

    [LongTheory]
    [InlineData("srs", 0.99)]
    [InlineData("lpm2", 1)]
    [InlineData(
        "{type: stratified, by: zone, allocation: equal, within: {type: grts, probabilities: {type: pps, size: density}}}",
        1
    )]
    public void The_integral_of_a_known_surface_is_unbiased_and_its_intervals_cover(string design, double mostCoverage)
    {
        // An L of two boxes, under the surface 2 + sin(x/30) + (y/100)².
        const int Samples = 150;
        var layer = Layer(
            _scratch,
            null,
            ("a", 1, Polygon(Box(1000, 0, 1200, 50))),
            ("b", 2, Polygon(Box(1000, 50, 1060, 200)))
        );
        static double Over(double west, double south, double east, double north) =>
            ((north - south) * ((2 * (east - west)) + (30 * (Math.Cos(west / 30) - Math.Cos(east / 30)))))
            + ((east - west) * (Math.Pow(north, 3) - Math.Pow(south, 3)) / 3e4);
        var integral = Over(1000, 0, 1200, 50) + Over(1000, 50, 1060, 200);
        var draw = $"frame: {{path: {layer}, extent: area}}\ndraw: {{n: 30, design: {design}}}\n";
        List<CsvRow> totals = [];
        for (var seed = 1; seed <= Samples; seed++)
        {
            var field = Rows(draw, seed)
                .Select(site =>
                    $"{site["unit"]},{Text(2 + Math.Sin(site.Number("x") / 30) + Math.Pow(site.Number("y") / 100, 2))}\n"
                );
            var path = _scratch.Write("field.csv", "unit,v\n" + string.Concat(field));
            var estimates = Rows(draw + $"estimate: {{variables: [v], observations: '{path}'}}", seed, "estimates.csv");
            Close(estimates[0].Number("estimate") / 19_000, estimates[1].Number("estimate"), 1e-9);
            totals.Add(estimates[0]);
        }

        var spread = Math.Sqrt(totals.Average(total => Math.Pow(total.Number("estimate") - integral, 2)));
        Close(integral, totals.Average(total => total.Number("estimate")), 0, 4 * spread / Math.Sqrt(Samples));
        Assert.InRange(
            totals.Count(total => total.Number("lower") < integral && integral < total.Number("upper"))
                / (double)Samples,
            0.9,
            mostCoverage
        );
    }

    [Fact]
    public void A_small_plot_has_the_standard_error_of_independent_points_and_estimators_know_its_size()
    {
        // More points than square metres, so densities pass 1.
        var draw =
            $"frame: {{path: {Layer(_scratch, null, ("a", 1, Polygon(Box(1000, 0, 1002, 3))))}, extent: area}}\ndraw: {{n: 25, design: srs}}\n";
        var north = Rows(draw).ConvertAll(site => site.Number("y"));
        var error = Math.Sqrt(north.Sum(value => Math.Pow(value - north.Average(), 2)) / 24 / 25);
        var estimates = Rows(draw + "estimate: {variables: [y]}", table: "estimates.csv");
        Close([6 * north.Average(), north.Average()], estimates.Select(row => row.Number("estimate")));
        Close([6 * error, error], estimates.Select(row => row.Number("standard_error")));
        foreach (var estimator in new[] { "hajek", "sample-mean" })
        {
            Close(
                6 * north.Average(),
                Rows(draw + $"estimate: {{variables: [y], estimator: {estimator}}}", table: "estimates.csv")[0]
                    .Number("estimate")
            );
        }

        foreach (var estimator in new[] { "{type: greg, on: [y]}", "{type: ratio, on: y}" })
        {
            Close(
                9,
                Rows(draw + $"estimate: {{variables: [y], estimator: {estimator}}}", table: "estimates.csv")[0]
                    .Number("estimate"),
                1e-3
            );
        }
    }

    // Six sites and the two reserves that replace a dry one and a refusal stand for an eighth of the land each.
    [Theory]
    [InlineData("", 7 * 9000 / 8.0)]
    [InlineData(", variance: jackknife", 7 * 9000 / 8.0)]
    [InlineData(", weighting: {type: rake, totals: [zone]}", 7 * 9000 / 8.0)]
    [InlineData(", weighting: {type: rake, totals: {zone: {land: 8000, ditch: 50}}}, variance: bootstrap", 8000)]
    public void Reserves_in_an_area_share_its_weight_under_any_weighting(string keys, double eligibleLand)
    {
        const string Design = "{type: stratified, by: zone, allocation: equal, within: {type: grts, reserve: 3}}";
        var study = $"seed: 3\nframe: {{path: {Awkward()}, extent: area}}\ndraw: {{n: 12, design: {Design}}}\n";
        _scratch.Run("draw", study).Succeeds();
        var sites = _scratch.Csv("sample.csv");
        var onLand = sites.FindAll(site => site["zone"] == "land");
        var reserves = _scratch.Csv("reserve.csv").Where(site => site["zone"] == "land").Take(2);
        var measured = sites.Except(onLand[..2]).Concat(reserves);
        string[] rows =
        [
            $"{onLand[0]["unit"]},dry,",
            $"{onLand[1]["unit"]},refused,",
            .. measured.Select(site => $"{site["unit"]},ok,{(site["zone"] == "land" ? 2 : 10)}"),
        ];
        _scratch.Write("field.csv", $"unit,status,depth\n{string.Join('\n', rows)}");
        const string Field =
            "observations: field.csv, status: {column: status, ineligible: dry, non-response: refused}";
        _scratch.Run("estimate", $"{study}estimate: {{variables: depth, {Field}{keys}}}").Succeeds();
        Close((2 * eligibleLand) + (10 * 50), _scratch.Csv("estimates.csv")[0].Number("estimate"), 1e-9);
    }

    [LongFact]
    public void An_estimate_on_another_day_uses_the_points_of_the_draw_and_verifies()
    {
        var study =
            $"seed: 1\nframe: {{path: {Awkward()}, extent: area}}\ndraw: {{n: 12, design: {{type: local-cube, balance: [x]}}}}\nestimate: {{variables: [y]}}";
        _scratch.Run("draw", study, "--seed", "9").Succeeds();
        _scratch.Run("estimate", study).Succeeds();
        Close(
            _scratch.Csv("sample.csv").Sum(site => site.Number("weight") * site.Number("y")),
            _scratch.Csv("estimates.csv")[0].Number("estimate")
        );
        Scratch.Command("verify", _scratch.Out).Succeeds();

        _scratch.Write("theirs.csv", _scratch.Text("sample.csv"));
        var elsewhere = _scratch.Write(
            "other.yaml",
            study.Replace("[y]}", "[y], sample: theirs.csv}", StringComparison.Ordinal)
        );
        Scratch
            .Command("run", elsewhere, "--out", _scratch.PathOf("other"))
            .IsRefused("is not where this config's draw puts it");
        Scratch.Command("run", elsewhere, "--out", _scratch.PathOf("other"), "--seed", "9").Succeeds();
    }

    [Fact]
    public void Invalid_and_overlapping_polygons_are_named()
    {
        var layer = Layer(
            _scratch,
            "EPSG:32631",
            ("a", 1, Polygon(Ring(5e5, 0, 500_100, 100, 500_100, 0, 5e5, 100))),
            ("a", 1, Polygon(Box(5e5, 0, 500_100, 100))),
            ("a", 1, null)
        );
        _scratch
            .Run("draw", $"frame: {{path: {layer}, extent: area}}\ndraw: {{n: 3, design: srs}}")
            .Ends(
                0,
                "such as feature 1, cross themselves",
                "overlap in about 6",
                "such as feature 3, have no area",
                "15,000 square metres"
            );
    }

    [Theory]
    [InlineData("length", "draw: {n: 3, design: srs}", "has polygons. Use `extent: area`")]
    [InlineData("area", "draw: {n: 3, design: srs, save-probabilities: true}", "no list of units")]
    [InlineData("area", "draw: {n: 3, design: equally-spaced}", "purposive")]
    [InlineData("area", "draw: {design: {type: scps, probabilities: {type: column, name: density}}}", "type: pps")]
    [InlineData(
        "area",
        "compare: {n: 3, variable: density, strategies: [{design: srs}]}",
        "`compare` needs a list of units"
    )]
    public void What_does_not_suit_an_extent_is_refused(string extent, string task, string message) =>
        _scratch.Run("run", $"frame: {{path: {Awkward()}, extent: {extent}}}\n{task}").IsRefused(message);
}
