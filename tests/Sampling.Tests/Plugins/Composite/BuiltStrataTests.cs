using System.Globalization;

namespace Sampling.Tests.Plugins.Composite;

public sealed class BuiltStrataTests : IDisposable
{
    private const string SwissDesign =
        "{type: stratified, by: REG, boundaries: {columns: [Airbat, Surfacesbois], strata: 5}, allocation: {type: precision, "
        + "targets: [{variable: Airbat, cv: 0.1, by: REG}, {variable: Surfacesbois, cv: 0.1, by: REG}]}}";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    public static TheoryData<string, string, string, string, string> KozaksSizes()
    {
        TheoryData<string, string, string, string, string> cases = [];
        foreach (
            var cells in File.ReadLines(Repository.ReferencePath("strata.csv")).Skip(1).Select(line => line.Split(','))
        )
        {
            cases.Add(cells[0], cells[1], cells[2], cells[3], cells[4]);
        }

        return cases;
    }

    // Cochran (1977), eq. 5.10, with the expected number of respondents for n.
    private static double Variance(IReadOnlyList<double> values, double size)
    {
        var mean = values.Average();
        var squares = values.Sum(value => (value - mean) * (value - mean));
        return values.Count * ((values.Count / size) - 1) * squares / Math.Max(1, values.Count - 1);
    }

    private static List<int[]> StrataOf(ISampler sampler, Frame frame) =>
        [.. Enumerable.Range(0, frame.Count).GroupBy(sampler.As<IStrata>().StratumOf).Select(units => units.ToArray())];

    private static double SizeOf(ISampler sampler, int[] stratum) =>
        Math.Round(stratum.Sum(unit => sampler.As<IInclusionProbabilities>().InclusionProbabilities[unit]));

    private static double Cv(ISampler sampler, Frame frame, Func<int, double> value, double rate = 1) =>
        Math.Sqrt(
            StrataOf(sampler, frame).Sum(units => Variance([.. units.Select(value)], rate * SizeOf(sampler, units)))
        ) / Math.Abs(Enumerable.Range(0, frame.Count).Sum(value));

    private static Frame Small(RandomSource random, int units) =>
        new FrameBuilder(units)
            .Add("stratum", Enumerable.Range(0, units).Select(unit => $"s{unit % 4}"))
            .Add("domain", Enumerable.Range(0, units).Select(unit => unit % 3 == 0 ? "a" : "b"))
            .Add(
                "u",
                [.. Enumerable.Range(0, units).Select(unit => (1 + (unit % 4)) * Math.Exp(random.NextGaussian()))]
            )
            .Add("v", [.. Enumerable.Range(0, units).Select(unit => 10 + ((4 - (unit % 4)) * random.NextGaussian()))])
            .Add("cost", Enumerable.Range(0, units).Select(unit => 1 + (1.7 * (unit % 4))))
            .Build();

    // The peer divides a stratum's variance by N, which can be worth one unit.
    [Theory]
    [MemberData(nameof(KozaksSizes))]
    public void One_column_is_cut_as_well_as_by_Kozaks_search(
        string file,
        string variable,
        string strata,
        string cv,
        string n
    )
    {
        var frame = Bundled.Frame(file);
        var allocation = $"{{type: precision, targets: [{{variable: {variable}, cv: {cv}}}]}}";
        var sampler = Bundled.Sampler(
            $"{{type: stratified, boundaries: {{columns: {variable}, strata: {strata}}}, allocation: {allocation}}}",
            frame,
            null
        );

        Assert.InRange(
            sampler.Traits.FixedSize.Value,
            1,
            int.Parse(n, CultureInfo.InvariantCulture) + (variable == "P85" ? 1 : 0)
        );
        Assert.InRange(
            Cv(sampler, frame, unit => frame.Numbers(variable)[unit]),
            0,
            double.Parse(cv, CultureInfo.InvariantCulture)
        );
        Assert.InRange(StrataOf(sampler, frame).Count, 2, int.Parse(strata, CultureInfo.InvariantCulture));
    }

    [Fact]
    public void Two_variables_in_seven_regions_need_at_most_170_units()
    {
        var frame = Bundled.Frame("swiss.csv");
        var sampler = Bundled.Sampler(SwissDesign, frame, null);
        var (strata, regions) = (StrataOf(sampler, frame), frame.Numbers("REG"));

        Assert.InRange(sampler.Traits.FixedSize.Value, 1, 170);
        Assert.All(strata, units =>
            Assert.True(SizeOf(sampler, units) >= 2 && units.All(unit => regions[unit] == regions[units[0]]))
        );
        Assert.All(strata.CountBy(units => regions[units[0]]), region => Assert.InRange(region.Value, 1, 5));
        foreach (
            var (region, column) in Enumerable
                .Range(1, 7)
                .SelectMany(region => new[] { (region, "Airbat"), (region, "Surfacesbois") })
        )
        {
            Assert.InRange(
                Cv(sampler, frame, unit => regions[unit] == region ? frame.Numbers(column)[unit] : 0),
                0,
                0.1
            );
        }
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 1)]
    [InlineData(true, 0.9)]
    public void No_whole_sizes_that_meet_every_target_cost_less(bool hasCosts, double rate)
    {
        const int Units = 40;
        for (var seed = 0; seed < 12; seed++)
        {
            var frame = Small(new(seed), Units);
            var (u, v) = (frame.Numbers("u"), frame.Numbers("v"));
            (Func<int, double> Value, double Cv)[] totals =
            [
                (unit => u[unit], 0.2),
                (unit => unit % 3 == 0 ? v[unit] : 0, 0.25),
                (unit => unit % 3 == 0 ? 0 : v[unit], 0.25),
                (unit => v[unit], 0.04),
            ];
            var strata = Enumerable
                .Range(0, 4)
                .Select(h => Enumerable.Range(0, Units).Where(unit => unit % 4 == h).ToArray())
                .ToList();
            var variances = totals
                .Select(total =>
                    strata.ConvertAll(units =>
                        Enumerable
                            .Range(0, 11)
                            .Select(size => Variance([.. units.Select(total.Value)], rate * size))
                            .ToArray()
                    )
                )
                .ToList();
            var limits = Array.ConvertAll(totals, total =>
                Math.Pow(total.Cv * Enumerable.Range(0, Units).Sum(total.Value), 2)
            );
            bool Meets(int[] sizes) =>
                variances
                    .Select((own, total) => sizes.Select((size, h) => own[h][size]).Sum() <= limits[total])
                    .All(met => met);
            double Cost(int[] sizes) => sizes.Select((size, h) => size * (hasCosts ? 1 + (1.7 * h) : 1)).Sum();
            var all = Enumerable
                .Range(0, 9 * 9 * 9 * 9)
                .Select(code => new[] { code % 9 + 2, code / 9 % 9 + 2, code / 81 % 9 + 2, code / 729 + 2 });
            var targets = "[{variable: u, cv: 0.2}, {variable: v, cv: 0.25, by: domain}, {variable: v, cv: 0.04}]";
            var allocation = FormattableString.Invariant(
                $"{{type: precision, targets: {targets}, response-rate: {rate}{(hasCosts ? ", cost: cost" : "")}}}"
            );
            var sampler = Bundled.Sampler($"{{type: stratified, by: stratum, allocation: {allocation}}}", frame, null);
            int[] found = [.. strata.Select(units => (int)SizeOf(sampler, units))];

            Assert.True(Meets(found));
            Assert.Equal(all.Where(Meets).Min(Cost), Cost(found), 1e-9);
        }
    }

    [Theory]
    [InlineData("proportional")]
    [InlineData("{type: neyman, variable: RMT85}")]
    [InlineData("equal")]
    public void At_a_given_size_the_giants_are_taken_whole(string allocation)
    {
        var frame = Bundled.Frame("mu284.csv");
        var sampler = Bundled.Sampler(
            $"{{type: stratified, boundaries: {{columns: RMT85, strata: 4}}, allocation: {allocation}}}",
            frame,
            30
        );
        var values = frame.Numbers("RMT85");

        Assert.Equal(30, sampler.Traits.FixedSize);
        Assert.Equal(1, sampler.As<IInclusionProbabilities>().InclusionProbabilities[values.IndexOf(values.Max())]);

        // Kozak's search reaches 5% with 22 units under Neyman's allocation.
        Assert.InRange(Cv(sampler, frame, unit => values[unit]), 0, 0.06);
    }

    [Fact]
    public void The_strata_do_not_depend_on_the_order_of_the_rows_and_never_part_equal_values()
    {
        double[] values =
        [
            .. Enumerable.Range(0, 300).Select(unit => unit < 120 ? 0 : Math.Round(Math.Pow(1.03, unit - 120)) - 20),
        ];
        List<(double, string)> Cut(IEnumerable<double> column)
        {
            var frame = new FrameBuilder(300).Add("x", column).Build();
            var strata = Bundled.Sampler(
                "{type: stratified, boundaries: x, allocation: {type: precision, targets: [{variable: x, cv: 0.05}]}}",
                frame,
                null
            );
            return
            [
                .. frame
                    .Numbers("x")
                    .Select((value, unit) => (value, strata.As<IStrata>().StratumOf(unit)))
                    .Distinct()
                    .Order(),
            ];
        }

        Assert.Equal(Cut(values), Cut(values.Reverse()));
        Assert.Equal(values.Distinct().Count(), Cut(values).Count);
    }

    [Fact]
    public void The_files_show_the_strata_and_the_precision_that_compare_finds()
    {
        _scratch.CopyData("mu284.csv");
        const string Design =
            "{type: stratified, boundaries: {columns: [P85], strata: 4}, allocation: {type: precision, targets: [{variable: RMT85, cv: 0.05}]}}";
        _scratch
            .Run(
                "run",
                $"seed: 1\nframe: {{path: mu284.csv, id: LABEL}}\ndraw: {{design: {Design}, save-probabilities: true}}\nestimate: {{variables: [RMT85]}}"
            )
            .Ends(0, "There are 4 strata");
        var (strata, units) = (_scratch.Csv("strata.csv"), _scratch.Csv("probabilities.csv"));
        var frame = Bundled.Frame("mu284.csv");
        var exact = Studies.Rows(
            $"compare: {{n: {strata.Sum(row => row.Number("n"))}, variable: RMT85, coverage: false, strategies: [{{design: {Design}}}]}}",
            frame
        );

        Assert.All(units.Index(), unit =>
        {
            var stratum = strata.Single(row => row["stratum"] == unit.Item["stratum"]);
            Assert.InRange(frame.Numbers("P85")[unit.Index], stratum.Number("P85_min"), stratum.Number("P85_max"));
            Assert.Equal(stratum.Number("n") / stratum.Number("N"), unit.Item.Number("inclusion_probability"), 1e-12);
        });
        Assert.Equal(1, strata.Sum(row => Math.Pow(row.Number("RMT85_se"), 2)) / exact[0].Number("mse"), 1e-9);
        Assert.Equal(
            Math.Sqrt(exact[0].Number("mse")) / 69_605,
            _scratch.Csv("strata-precision.csv").Single().Number("cv"),
            1e-9
        );
        Scratch.Command("verify", _scratch.Out).Succeeds();
    }

    [Fact]
    public void A_response_rate_inflates_the_sample_until_the_respondents_meet_the_target()
    {
        var frame = Bundled.Frame("mu284.csv");
        ISampler At(string rate) =>
            Bundled.Sampler(
                $"{{type: stratified, by: REG, allocation: {{type: precision, response-rate: {rate}, targets: [{{variable: SS82, cv: 0.04}}]}}}}",
                frame,
                null
            );

        Assert.Equal(At("1").Traits.FixedSize.Value / 0.5, At("0.5").Traits.FixedSize.Value, 2.0);
        Assert.InRange(Cv(At("0.5"), frame, unit => frame.Numbers("SS82")[unit], 0.5), 0.039, 0.04);
    }

    [Theory]
    [InlineData("design: {type: stratified}, n: 10", "needs `by`")]
    [InlineData("design: {type: stratified, boundaries: P85}", "`boundaries` needs `n`")]
    [InlineData(
        "design: {type: stratified, by: REG, allocation: {type: precision, targets: [{variable: P85, cv: 5}]}}",
        "`cv`"
    )]
    [InlineData(
        "design: {type: stratified, by: REG, allocation: {type: precision, targets: [{variable: P85, cv: 0.01}]}}, n: 20",
        "n = 20 misses the precision asked for P85"
    )]
    [InlineData(
        "design: {type: stratified, by: REG, allocation: {type: precision, response-rate: 0.5, targets: [{variable: P85, cv: 0.3, by: REG}]}}",
        "even a census misses the precision asked for P85 in REG '1'"
    )]
    public void What_cannot_be_built_is_refused_with_its_cause(string draw, string cause)
    {
        _scratch.CopyData("mu284.csv");
        _scratch.Run("draw", $"seed: 1\nframe: mu284.csv\ndraw: {{{draw}}}").IsRefused(cause);
    }

    // The mean size is 4, so the floor makes the sizes 1, 1, 7 and 9.
    [Fact]
    public void A_floor_gives_units_of_size_zero_a_chance()
    {
        var frame = new FrameBuilder(4).Add("x", [0.0, 0, 7, 9]).Build();
        var probabilities = Bundled
            .Create<IProbabilityRule>("{type: pps, size: x, floor: 0.25, power: 0.5}")
            .Compute(new(frame, 1))
            .Values;

        Assert.Equal(1 / (5 + Math.Sqrt(7)), probabilities[0], 1e-15);
        Assert.Equal(3 / (5 + Math.Sqrt(7)), probabilities[3], 1e-15);
    }
}
