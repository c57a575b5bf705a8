using static Sampling.Tests.Surveys;

namespace Sampling.Tests.Plugins.Composite;

public class LonelyStratumTests
{
    private static readonly Frame Frame = new FrameBuilder(10)
        .Add("group", "aaaabbcccc".Select(letter => $"{letter}"))
        .Add("y", [1, 3, 0, 0, 5, 0, 2, 6, 0, 0.0])
        .Build();

    [Fact]
    public void One_unit_in_a_stratum_gives_a_message_with_the_remedies_at_the_draw_and_at_the_estimate()
    {
        var warnings = new Warnings();
        var strategy = new Estimating(warnings.Prepare(Design(2), Frame, null), Frame);
        var message = Assert.Throws<NotApplicableException>(() => strategy.On(new([0, 1, 4, 6, 7]))).Message;
        Assert.All(["stratum 'b'", "collapse", "centre", "average", "certainty"], phrase =>
            Assert.Contains(phrase, message)
        );
        Assert.Contains("stratum 'b' gets only one unit", warnings.Text);
    }

    // The strata's totals are 8, 10 and 16 from 2, 1 and 2 units. The variances of the first and the last are 8 and 32.
    [Theory]
    [InlineData("certainty", 40)]
    [InlineData("average", 60)]
    [InlineData("centre", 40 + ((10 - 6.8) * (10 - 6.8)))]
    [InlineData("collapse", 40 + ((10 - 4) * (10 - 4)))]
    public void Each_remedy_stands_in_for_the_stratum_and_says_so(string remedy, double expected)
    {
        var strategy = new Estimating(
            Bundled.Sampler(Design(2), Frame, null),
            Frame,
            variance: $"{{type: stratified, lonely: {remedy}}}"
        );
        Close(expected, strategy.On(new([0, 1, 4, 6, 7])).Variance);
        Assert.Contains($"'{remedy}' stands in", strategy.Warnings.Text);
    }

    [Fact]
    public void Two_lonely_strata_are_collapsed_in_proportion_to_their_sizes()
    {
        // Totals of 10 and 8 for 2 and 4 units lie 4 from their shares of 6 and 12.
        var strategy = new Estimating(
            Bundled.Sampler(Design(1), Frame, null),
            Frame,
            variance: "{type: stratified, lonely: collapse}"
        );
        Assert.Equal((26, 8 + (2 * 32), 2), strategy.On(new([0, 1, 4, 6])));
    }

    [Theory]
    [InlineData("average")]
    [InlineData("certainty")]
    public void With_every_stratum_lonely_no_remedy_gives_a_zero(string remedy) =>
        Assert.Throws<NotApplicableException>(() =>
            new Estimating(
                Bundled.Sampler("{type: stratified, by: group}", Frame, 3),
                Frame,
                variance: $"{{type: stratified, lonely: {remedy}}}"
            ).On(new([0, 4, 6]))
        );

    [Fact]
    public void A_stratum_of_one_unit_taken_whole_is_not_lonely()
    {
        var frame = new FrameBuilder(5).Add("group", ["a", "a", "a", "a", "b"]).Add("y", [1, 3, 0, 0, 5.0]).Build();
        Assert.Equal(
            (13, 8, 1),
            new Estimating(Bundled.Sampler("{type: stratified, by: group}", frame, 3), frame).On(new([0, 1, 4]))
        );
    }

    [Fact]
    public void One_cluster_in_a_stratum_is_lonely_however_many_units_it_gives()
    {
        var sampler = Bundled.Sampler(
            "{type: stratified, by: region, within: {type: cluster, by: town, clusters: 1}}",
            Nested,
            null
        );
        Assert.Contains(
            "strata 'N', 'S'",
            Assert.Throws<NotApplicableException>(() => new Estimating(sampler, Nested).On(sampler.Draws(1)[0])).Message
        );
    }

    [Fact]
    public void A_certainty_cluster_with_one_sampled_unit_is_a_lonely_stratum_of_the_next_stage()
    {
        var frame = new FrameBuilder(4).Add("group", ["a", "a", "b", "b"]).Add("y", [1, 0, 4, 0.0]).Build();
        var sampler = Bundled.Sampler("{type: cluster, by: group, clusters: 2, within: srs}", frame, 2);
        Assert.Contains(
            "clusters 'a', 'b'",
            Assert.Throws<NotApplicableException>(() => new Estimating(sampler, frame).On(new([0, 2]))).Message
        );
        Assert.Equal(
            (10, 36, 1),
            new Estimating(sampler, frame, variance: "{type: multistage, lonely: collapse}").On(new([0, 2]))
        );
    }

    private static string Design(int last) =>
        $"{{type: stratified, by: group, allocation: {{type: given, sizes: {{a: 2, b: 1, c: {last}}}}}}}";
}
