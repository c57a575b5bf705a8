namespace Sampling.Tests.Plugins.ModelBased;

public class OptimalDesignTests
{
    private static readonly Dictionary<string, string> Correlations = new()
    {
        ["ar1 phi=0.7"] = "{type: ar1, phi: 0.7}",
        ["ar1 phi=-0.6"] = "{type: ar1, phi: -0.6}",
        ["arma ar=[-0.6] ma=[0.2]"] = "{type: arma, ar: [-0.6], ma: [0.2]}",
        ["gaussian range=3.5"] = "{type: gaussian, range: 3.5}",
    };

    [Theory]
    [InlineData("method: auto")]
    [InlineData("method: exchange")]
    [InlineData("method: continuous, interpolant: spline")]
    [InlineData("method: continuous, interpolant: hermite")]
    public void Each_method_matches_every_proven_optimum_and_matches_or_beats_the_best_known(string method) =>
        Assert.All(Cases.Correlated["least_squares_optimum"].AsArray(), reference =>
        {
            var (model, size, proven) = (
                Cases.Series((int)reference["N"], Correlations[(string)reference["model"]]),
                (int)reference["n"],
                (bool)reference["proven"]
            );
            foreach (
                var (estimator, prefix) in new[] { ("sample-mean", ""), ("blup", "blup_") }.Where(pair =>
                    reference[pair.Item2 + "sample"] is not null
                )
            )
            {
                var notes = new Notes();
                var sampler = Cases.Design($"{{type: optimal, estimator: {estimator}, {method}}}", model, size, notes);
                var known = (double)reference[prefix + "mse_of_total"];
                Close(Error(model, estimator)([.. sampler.Draw(new(1)).Units]), notes["mse"]);
                Assert.InRange(notes["mse"], proven ? known * (1 - 1e-10) : 0, known * (1 + 1e-10));
                Assert.Equal(proven && method == "method: auto", notes.Figures["proven"]);
                Assert.Equal((estimator, "model"), (sampler.DefaultEstimator(), sampler.DefaultVariance()));
            }
        });

    [Theory]
    [InlineData("exhaustive")]
    [InlineData("continuous")]
    public void The_papers_example_gives_its_sample_and_the_mirror_image(string method) =>
        Assert.Equal(
            ["1 3 5", "4 6 8"],
            Cases.Support(
                Cases.Design(
                    $"{{type: optimal, method: {method}}}",
                    Cases.Series(8, Cases.Table(Cases.Correlated["table_1b"])),
                    3
                )
            )
        );

    [Theory]
    [MemberData(nameof(Cases.Structures), MemberType = typeof(Cases))]
    public void Exhaustive_and_exchange_searches_find_the_least_error_of_all_samples(string layout, string correlation)
    {
        var model = Bundled.Model(
            Cases.Frame(layout, 13),
            $"{{mean: {{intercept: 3, size: 0.7}}, variance: {{size: size}}, correlation: {correlation}}}"
        );
        foreach (var (estimator, size) in new[] { ("sample-mean", 1), ("sample-mean", 5), ("blup", 2), ("blup", 5) })
        {
            var error = Error(model, estimator);
            var least = Plain.Samples(13, size).Min(error);
            foreach (var method in new[] { "exhaustive", "exchange" })
            {
                var support = Cases
                    .Design($"{{type: optimal, estimator: {estimator}, method: {method}}}", model, size)
                    .As<IEnumerableSupport>()
                    .Support();
                Assert.All(support, entry => Close(least, error([.. entry.Sample.Units]), 1e-8));
            }
        }
    }

    [Theory]
    [InlineData("sample-mean")]
    [InlineData("blup")]
    public void No_single_swap_improves_a_sample_in_space(string estimator)
    {
        var model = Bundled.Model(
            Bundled.Frame("meuse.csv", "coordinates: [x, y]"),
            "{mean: {intercept: 860, dist: -1400}, variance: 112000, correlation: {type: exponential, range: 360, nugget: 0.1}}"
        );
        int[] units = [.. Cases.Design($"{{type: optimal, estimator: {estimator}}}", model, 12).Draw(new(1)).Units];
        var error = Error(model, estimator);
        var swaps = units.SelectMany(leaving =>
            Enumerable
                .Range(0, 155)
                .Except(units)
                .Select(entering => (int[])[.. units.Where(unit => unit != leaving), entering])
        );
        Assert.True(error(units) <= swaps.Min(error));
    }

    [Fact]
    public void An_error_lost_in_rounding_is_reported_and_not_called_proven()
    {
        var notes = new Notes();
        var sampler = Cases.Design(
            "{type: optimal, estimator: blup, method: exhaustive}",
            Cases.Series(14, "{type: gaussian, range: 30}"),
            8,
            notes
        );
        notes.Warned("rounding error");
        Assert.Equal(false, notes.Figures["proven"]);
        Assert.Contains("not proven", sampler.As<IFindings>().Findings, StringComparison.Ordinal);
    }

    [Fact]
    public void A_rare_indicator_in_the_mean_is_always_sampled()
    {
        var frame = new FrameBuilder(300)
            .Add("rare", Enumerable.Range(0, 300).Select(unit => unit is 77 or 78 ? 1.0 : 0))
            .Build();
        var model = Bundled.Model(frame, "{mean: [intercept, rare], correlation: {type: ar1, phi: 0.9}}");
        Assert.Contains(Cases.Design("{type: optimal, estimator: blup}", model, 8).Draw(new(1)).Units, unit =>
            unit is 77 or 78
        );
    }

    [Fact]
    public void The_continuous_method_is_refused_in_space() =>
        Assert.Contains(
            "method: exchange",
            Assert
                .Throws<NotApplicableException>(() =>
                    Cases.Design(
                        "{type: optimal, method: continuous}",
                        Bundled.Model(Cases.Frame("grid", 200), "{correlation: {type: exponential, range: 3}}"),
                        5
                    )
                )
                .Message,
            StringComparison.Ordinal
        );

    private static Func<int[], double> Error(Superpopulation model, string estimator)
    {
        var dense = Plain.Covariance(model);
        return units =>
            estimator == "blup"
                ? Plain.Blup(model, dense, units, _ => 1).Mse
                : Plain.Mse(model, dense, units, units.Select(_ => (double)model.Frame.Count / units.Length));
    }
}
