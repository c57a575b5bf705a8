using static Sampling.Tests.Surveys;

namespace Sampling.Tests.Plugins.Composite;

public class CompositeDesignTests
{
    private const string Sampford = $"{{type: sampford, {Pps}}}",
        Multinomial = $"{{type: pps-with-replacement, {Pps}}}";
    private const string Towns = "type: cluster, by: [region, town]";

    /// <summary>Designs whose samples can all be listed, and whose variance estimators are unbiased.</summary>
    public static TheoryData<string, int?> Listed { get; } =
        new()
        {
            { "{type: stratified, by: region}", 5 },
            { $"{{type: stratified, by: region, allocation: equal, within: {Sampford}}}", 6 },
            { $"{{{Towns}, clusters: 3}}", null },
            { $"{{{Towns}, clusters: 3, within: srs}}", 6 },
            { $"{{{Towns}, clusters: 3, select: {Sampford}, units-per-cluster: 2}}", null },
            {
                $"{{{Towns}, clusters: 4, select: {{type: stratified, by: region, allocation: equal}}, within: srs}}",
                8
            },
            {
                "{type: stratified, by: region, within: {type: cluster, by: town, clusters: 2, units-per-cluster: 2}}",
                null
            },
            {
                "{type: cluster, by: region, clusters: 2, within: {type: cluster, by: town, clusters: 2, within: srs}}",
                8
            },
            { $"{{{Towns}, clusters: 2, within: {{type: cluster, by: street, clusters: 2}}}}", null },
        };

    public static TheoryData<string, int?> Unlisted { get; } =
        new()
        {
            { $"{{{Towns}, clusters: 3, select: {Sampford}, within: {Sampford}}}", 7 },
            { $"{{{Towns}, clusters: 3, select: poisson, within: srs}}", 7 },
            { $"{{{Towns}, clusters: 3, select: {Multinomial}, within: srs}}", 7 },
            { $"{{{Towns}, clusters: 3, select: {Multinomial}}}", null },
            { $"{{{Towns}, clusters: 3, within: {Multinomial}}}", 15 },
            { $"{{type: stratified, by: region, within: {Multinomial}}}", 25 },
            { "{type: stratified, by: [region, town], within: poisson}", 9 },
            { "{type: stratified, by: region, within: {type: cluster, by: town, units-per-cluster: 2}}", 9 },
        };

    [Theory]
    [MemberData(nameof(Listed))]
    [MemberData(nameof(Unlisted))]
    public void Draws_agree_with_the_probabilities_composed_through_the_stages(string design, int? n) =>
        DrawsAgreeWithClaims(Bundled.Sampler(design, Nested, n), Nested.Count, 8000);

    [Theory]
    [MemberData(nameof(Listed))]
    public void The_total_and_its_variance_estimate_are_unbiased_over_all_samples(string design, int? n)
    {
        var sampler = Bundled.Sampler(design, Nested, n);
        var strategy = new Estimating(sampler, Nested);
        var (mean, truth, estimate) = strategy.Over(sampler.As<IEnumerableSupport>().Support());
        Assert.True(strategy.Variance.IsDesignUnbiased);
        Close(Nested.Numbers("y").Sum(), mean);
        Close(truth, estimate, 1e-9);
    }

    [Theory]
    [InlineData(
        "{type: cluster, by: CL, clusters: 20, select: {type: pps-with-replacement, probabilities: {type: pps, size: cluster_size}}, within: srs}",
        40
    )]
    [InlineData("{type: cluster, by: CL, clusters: 20, select: srs-with-replacement}", null)]
    [InlineData(
        "{type: stratified, by: REG, allocation: equal, within: {type: cluster, by: CL, clusters: 3, select: srs-with-replacement, within: srs}}",
        48
    )]
    [InlineData("{type: cluster, by: CL, clusters: 20, within: srs}", 50)]
    public void Repeated_clusters_and_uneven_takes_leave_the_variance_estimate_right_on_average(string design, int? n)
    {
        // S82 is nearly symmetric, so the variance of 10,000 estimates has a relative error of about √(2/10,000) =
        // 1.4%.
        var sampler = Bundled.Sampler(design, Mu284, n);
        var (mean, truth, estimate) = new Estimating(sampler, Mu284).Over(sampler.Draws(10_000), "S82");
        Close(Mu284.Numbers("S82").Sum(), mean, 0.003);
        Close(truth, estimate, 0.06);
    }

    [Theory]
    [InlineData("stratified_by_REG_5_each", "{type: stratified, by: REG, allocation: equal}", 40)]
    [InlineData("two_stage_10_CL_3_each", "{type: cluster, by: CL, clusters: 10, within: srs}", 30)]
    public void Samples_of_MU284_give_the_estimate_standard_error_and_degrees_of_freedom_of_R(
        string key,
        string design,
        int n
    )
    {
        var reference = Repository.Reference("estimates.json")[key];
        var (total, variance, freedom) = new Estimating(Bundled.Sampler(design, Mu284, n), Mu284).On(
            reference["labels"].Labelled(),
            "RMT85"
        );
        Close((double)reference["total"]["estimate"], total, 1e-8);
        Close((double)reference["total"]["standard_error"], Math.Sqrt(variance), 1e-8);
        Assert.Equal((double)reference["degrees_of_freedom"], freedom);
    }

    [Fact]
    public void A_one_stage_formula_named_for_a_cluster_sample_is_applied_to_the_cluster_totals()
    {
        var sample = Repository.Reference("estimates.json")["two_stage_10_CL_3_each"]["labels"].Labelled();
        var (cluster, y) = (Mu284.Numbers("CL"), Mu284.Numbers("RMT85"));
        var totals = sample
            .Units.GroupBy(unit => cluster[unit])
            .Select(rows => 5 * cluster.Count(label => label == rows.Key) * rows.Average(unit => y[unit]))
            .ToList();
        var strategy = new Estimating(
            Bundled.Sampler("{type: cluster, by: CL, clusters: 10, within: srs}", Mu284, 30),
            Mu284,
            variance: "with-replacement"
        );
        Close(
            10 / 9.0 * totals.Sum(total => Math.Pow(total - totals.Average(), 2)),
            strategy.On(sample, "RMT85").Variance
        );
    }

    [Theory]
    [InlineData(23)]
    [InlineData(30)]
    [InlineData(49)]
    public void A_two_stage_sample_has_exactly_n_units_whether_or_not_the_clusters_divide_it(int n)
    {
        var sampler = Bundled.Sampler("{type: cluster, by: CL, clusters: 10, within: srs}", Mu284, n);
        Assert.Equal(n, sampler.Traits.FixedSize);
        Close(n, sampler.Probabilities().Sum());
        Assert.All(sampler.Draws(20), sample =>
            Assert.Equal((n, 10), (sample.Count, sample.Take(Mu284.Numbers("CL")).Distinct().Count()))
        );
    }

    [Fact]
    public void Clusters_drawn_by_their_size_with_an_equal_take_weight_all_units_alike() =>
        Assert.All(
            Bundled
                .Sampler(
                    "{type: cluster, by: CL, select: {type: sampford, probabilities: {type: pps, size: cluster_size}}, units-per-cluster: 4}",
                    Mu284,
                    40
                )
                .Probabilities(),
            probability => Close(40 / 284.0, probability)
        );

    [Fact]
    public void A_cluster_smaller_than_its_take_is_taken_whole_with_a_warning()
    {
        var warnings = new Warnings();
        var sampler = warnings.Prepare($"{{{Towns}, clusters: 2, within: srs}}", Nested, 8);
        Assert.All(sampler.Probabilities(), probability => Close(1 / 3.0, probability));
        Assert.Null(sampler.Traits.FixedSize);
        Assert.Contains("5 of the 6 clusters have fewer than 4 units", warnings.Text);
    }

    [Fact]
    public void Cluster_labels_that_repeat_across_strata_are_separate_clusters()
    {
        var sample = Bundled
            .Sampler("{type: stratified, by: region, within: {type: cluster, by: town, clusters: 1}}", Nested, null)
            .Draws(1)[0];
        Assert.Equal(
            ["N", "S"],
            Enumerable
                .Range(0, sample.Count)
                .Select(row => (sample.Column("stage1_stratum")[row], sample.Column("stage1_unit")[row]))
                .Distinct()
                .Select(cluster => cluster.Item1)
        );
        Assert.Contains(
            "add 'region' to the cluster design's `by`",
            Assert
                .Throws<InputException>(() =>
                    Bundled.Sampler(
                        "{type: cluster, by: town, clusters: 2, select: {type: stratified, by: region}}",
                        Nested,
                        null
                    )
                )
                .Message
        );
    }

    [Fact]
    public void Units_with_an_empty_label_are_a_stratum_of_their_own_but_no_cluster()
    {
        var (frame, warnings) = (
            new FrameBuilder(6).Add("group", ["a", "", "a", "", "b", "b"]).Build(),
            new Warnings()
        );
        var sampler = warnings.Prepare("{type: stratified, by: group}", frame, 3);
        Assert.All(sampler.Probabilities(), probability => Assert.Equal(0.5, probability));
        Assert.Contains("such as '2', have no label", warnings.Text);
        Assert.Contains(
            "unit '2' has no label",
            Assert
                .Throws<InputException>(() => Bundled.Sampler("{type: cluster, by: group, clusters: 1}", frame, null))
                .Message
        );
    }

    [Fact]
    public void The_first_stage_sees_totals_unless_a_column_describes_the_cluster()
    {
        var frame = new FrameBuilder(4).Add("group", ["a", "a", "a", "b"]).Add("size", [1, 1, 1, 2.0]).Build();
        var (design, warnings) = ($"type: cluster, by: group, clusters: 1, select: {Sampford}", new Warnings());
        Close([0.6, 0.6, 0.6, 0.4], warnings.Prepare($"{{{design}}}", frame, null).Probabilities());
        Close(
            [1 / 3.0, 1 / 3.0, 1 / 3.0, 2 / 3.0],
            Bundled.Sampler($"{{{design}, cluster-columns: size}}", frame, null).Probabilities()
        );
        Assert.Contains("cluster-columns", warnings.Text);
    }

    [Fact]
    public void A_spread_design_and_its_own_columns_and_reserve_work_inside_strata()
    {
        var meuse = Bundled.Frame("meuse.csv", "id: site, coordinates: [x, y]");
        var sampler = Bundled.Sampler("{type: stratified, by: ffreq, within: {type: grts, reserve: 2}}", meuse, 30);
        var sample = sampler.Draws(1)[0];
        Assert.Equal((30, 6), (sample.Column("site_order").Count, sample.Reserve.Except(sample.Units).Count()));
        Assert.Equal(27, new Estimating(sampler, meuse).On(sample, "zinc").Freedom);
    }

    [Fact]
    public void A_design_that_needs_its_own_columns_gets_them_back_within_a_stratum()
    {
        const string Design = "{type: multiple-start, of: linear-systematic, starts: 2, replacement: true}";
        var frame = new FrameBuilder(24)
            .Add("half", Enumerable.Range(0, 24).Select(unit => unit / 12 * 1.0))
            .Add("y", Enumerable.Range(0, 24).Select(unit => unit * unit % 11.0))
            .Build();
        var sampler = Bundled.Sampler($"{{type: stratified, by: half, within: {Design}}}", frame, 12);
        var (_, truth, estimate) = new Estimating(sampler, frame).Over(sampler.As<IEnumerableSupport>().Support());
        Close(truth, estimate);
    }

    [Fact]
    public void Tens_of_thousands_of_small_clusters_are_sampled_without_keeping_a_sampler_for_each()
    {
        var frame = new FrameBuilder(75_000)
            .Add("home", Enumerable.Range(0, 75_000).Select(unit => unit / 3 * 1.0))
            .Add("y", Enumerable.Repeat(2.0, 75_000))
            .Build();
        var sampler = Bundled.Sampler("{type: cluster, by: home, clusters: 100, within: srs}", frame, 100);
        Assert.Equal("with-replacement", sampler.DefaultVariance());
        Close(150_000, new Estimating(sampler, frame).On(sampler.Draws(1)[0]).Total);
    }

    [Theory]
    [InlineData($"{{{Towns}, clusters: 7}}", null, "the frame has only 6")]
    [InlineData($"{{{Towns}, clusters: 4, within: srs}}", 3, "too few for 4 clusters")]
    [InlineData($"{{{Towns}, clusters: 2, units-per-cluster: 2}}", 5, "make 4, but n is 5")]
    [InlineData($"{{{Towns}, within: srs}}", 5, "Give `clusters` or `units-per-cluster`")]
    [InlineData($"{{{Towns}}}", null, "Give `clusters`")]
    [InlineData("{type: stratified, by: region}", 20, "more than the 19 units")]
    [InlineData("{type: stratified, by: region}", null, "needs a sample size")]
    [InlineData("{type: stratified, by: [region, town], minimum: 2}", 11, "at least 12")]
    [InlineData(
        "{type: stratified, by: region, within: {type: poisson, probabilities: {type: column, name: size}}}",
        4,
        "in stratum 'N'"
    )]
    public void A_design_that_cannot_be_drawn_says_what_to_change(string design, int? n, string remedy) =>
        Assert.Contains(remedy, Assert.ThrowsAny<InputException>(() => Bundled.Sampler(design, Nested, n)).Message);

    [Fact]
    public void A_sample_whose_stratum_sizes_are_not_the_designs_is_refused() =>
        Assert.Contains(
            "allocation 'given'",
            Assert
                .Throws<InputException>(() =>
                    new Estimating(Bundled.Sampler("{type: stratified, by: region}", Nested, 6), Nested).On(
                        new([0, 1, 2, 3, 12, 13])
                    )
                )
                .Message
        );
}
