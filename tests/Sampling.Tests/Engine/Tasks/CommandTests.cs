namespace Sampling.Tests.Engine.Tasks;

public class CommandTests
{
    [Fact]
    public void A_design_that_does_not_apply_gives_a_row_with_the_reason_and_the_study_goes_on()
    {
        using var scratch = new Scratch();
        scratch
            .Run(
                "compare",
                $"{Studies.Meuse}\ncompare: {{n: [5, 6, 200], variable: zinc, replicates: 50, baseline: srs, strategies: [bss, srs]}}"
            )
            .Ends(0, "best, at 1 of the 2 sizes");
        var rows = scratch.Csv("comparison.csv");

        Assert.StartsWith(
            "strategy,n,method,mse,mse_se,bias,relative_mse,coverage,spatial_balance,mean_size,note,cautioned,silent_miss,se_ratio,interval_width\n",
            scratch.Text("comparison.csv")
        );
        Assert.Equal(
            ["exact", "not-applicable", "not-applicable", "exact", "exact", "not-applicable"],
            rows.Select(row => row["method"])
        );
        Assert.Contains("are 5 and 31", rows[1]["note"]);
        Assert.Equal(("", "1"), (rows[1]["mse"], rows[4]["relative_mse"]));
        Assert.Equal(rows[0].Number("mse") / rows[3].Number("mse"), rows[0].Number("relative_mse"));
    }

    [Theory]
    [InlineData("method: exact, strategies: [scps]", "not-applicable", "there is no exact error")]
    [InlineData(
        "strategies: [{design: {type: scps, random-numbers: dist}}]",
        "not-applicable",
        "permanent random numbers"
    )]
    [InlineData("strategies: [optimal]", "not-applicable", "needs a model")]
    [InlineData("strategies: [{design: srs, variance: wu}]", "exact", "no coverage: 'wu' needs")]
    public void A_figure_that_cannot_be_had_is_explained(string keys, string method, string note)
    {
        var row = Studies.Rows($"{Studies.Meuse}\ncompare: {{n: 9, variable: zinc, replicates: 20, {keys}}}")[0];
        Assert.Equal((method, ""), (row["method"], row["coverage"]));
        Assert.Contains(note, row["note"]);
    }

    [Theory]
    [InlineData("n: 5, variable: zinc, strategies: []", "`strategies` is empty")]
    [InlineData("n: 5, variable: zinc, strategies: [srs, srs]", "two strategies are called 'srs'")]
    [InlineData("n: 5, variable: zinc, baseline: sr, strategies: [srs]", "Did you mean 'srs'?")]
    [InlineData("n: 5, variable: zink, strategies: [srs]", "Did you mean 'zinc'?")]
    [InlineData("n: 5, variable: om, strategies: [srs]", "has no value in column 'om'")]
    [InlineData("n: 5, strategies: [srs]", "nothing to judge")]
    [InlineData("variable: zinc, strategies: [srs]", "Give `n` under `compare`")]
    [InlineData("n: {from: 9, to: 2}, variable: zinc, strategies: [srs]", "runs from 9 to 2")]
    [InlineData("n: {from: 1, to: 2000000000}, variable: zinc, strategies: [srs]", "the limit")]
    [InlineData("n: [0], variable: zinc, strategies: [srs]", "at least 1")]
    [InlineData("n: 5, variable: zinc, replicates: 0, strategies: [srs]", "replicates")]
    public void A_mistake_in_the_section_is_refused(string keys, string message)
    {
        using var scratch = new Scratch();
        scratch.Run("compare", $"{Studies.Meuse}\ncompare: {{{keys}}}").IsRefused(message);
        scratch.Run("validate", $"{Studies.Meuse}\ncompare: {{{keys}}}").IsRefused(message);
    }

    [Theory]
    [InlineData("--shard 0/2", "is not a shard")]
    [InlineData("--shard 3/2", "is not a shard")]
    [InlineData("--shard 1/2", "must use one seed")]
    [InlineData("--shard 1/2 --slurm 2", "not both")]
    [InlineData("--slurm 0", "from 1 to")]
    [InlineData("--partition long", "an option of --slurm")]
    public void A_mistake_in_the_arguments_is_refused(string arguments, string message)
    {
        using var scratch = new Scratch();
        scratch
            .Run(
                "compare",
                $"{Studies.Meuse}\ncompare: {{n: 5, variable: zinc, strategies: [srs]}}",
                arguments.Split(' ')
            )
            .IsRefused(message);
    }

    [Fact]
    public void The_report_has_each_strategys_efficiency_against_n()
    {
        var result = Bundled.Run(
            "frame: {units: 24}\nmodel: {mean: {position: 1}, variance: 1e-9}\ncompare: {n: {from: 2, to: 6, by: 2}, coverage: false, strategies: [srs, lss]}"
        );
        var line = result
            .Tasks[0]
            .Blocks.OfType<FigureBlock>()
            .Single()
            .Series.Single(series => series.Name == "linear-systematic");

        // Under a pure trend the ratio of the two variances is (N + 1)/(k + 1).
        Assert.Equal([(2, 1.923), (4, 3.571), (6, 5)], line.Marks.Select(mark => (mark.X, Math.Round(mark.Y, 3))));
    }
}
