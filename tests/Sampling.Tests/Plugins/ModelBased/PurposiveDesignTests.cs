using MathNet.Numerics.LinearAlgebra;

namespace Sampling.Tests.Plugins.ModelBased;

public class PurposiveDesignTests
{
    private const string Paper = "{type: table, acf: [1, 0.4, 0.25]}";

    [Theory]
    [InlineData("equally-spaced", 5, 2, "2 4")]
    [InlineData("equally-spaced", 15, 3, "3 8 13")]
    [InlineData("equally-spaced", 12, 3, "2 6 10", "3 7 11")]
    [InlineData("end-clustered", 10, 4, "1 2 9 10")]
    [InlineData("end-clustered", 10, 3, "1 2 10", "1 9 10")]
    [InlineData("chao-1", 5, 2, "1 3", "3 5")]
    [InlineData("chao-2", 5, 2, "1 4", "2 5")]
    [InlineData("chao-2", 5, 1, "3")]
    public void Small_cases_give_the_samples_of_the_definitions(
        string design,
        int count,
        int size,
        params string[] samples
    ) => Assert.Equal(samples, Cases.Support(Cases.Design(design, Cases.Series(count, Paper), size)));

    [Fact]
    public void Chaos_first_design_has_the_reference_ties()
    {
        var reference = Cases.Correlated["chao_1_ties"];
        var sampler = Cases.Design(
            "chao-1",
            Cases.Series((int)reference["N"], Cases.Table(reference)),
            (int)reference["n"]
        );
        Assert.Equal(
            reference["samples"].AsArray().Select(sample => string.Join(' ', sample.Units().Select(unit => unit + 1))),
            Cases.Support(sampler)
        );
    }

    [Fact]
    public void Equally_spaced_samples_are_centred_with_gaps_that_differ_by_at_most_one()
    {
        for (var count = 2; count <= 40; count++)
        {
            for (var size = 2; size <= count; size++)
            {
                Assert.All(
                    Bundled
                        .Sampler("equally-spaced", new FrameBuilder(count).Build(), size)
                        .As<IEnumerableSupport>()
                        .Support(),
                    entry =>
                    {
                        var units = entry.Sample.Units;
                        Assert.All(units.Zip(units.Skip(1), (a, b) => b - a), gap =>
                            Assert.InRange(gap, count / size, (count + size - 1) / size)
                        );
                        Assert.InRange(units[0] - (count - 1 - units[^1]), -1, 1);
                    }
                );
            }
        }
    }

    [Theory]
    [InlineData("equally-spaced")]
    [InlineData("end-clustered")]
    [InlineData("chao-1")]
    [InlineData("chao-2")]
    [InlineData("optimal")]
    [InlineData("{type: optimal, estimator: blup, method: exchange}")]
    [InlineData("{type: optimal, estimator: blup, method: continuous}")]
    [InlineData("mukerjee-sengupta")]
    public void Every_size_of_small_frames_gives_valid_samples_as_often_as_the_support_says(string design)
    {
        const int draws = 2000;
        var random = new RandomSource(7);
        foreach (
            var (count, size) in new[] { 1, 2, 3, 8 }.SelectMany(
                count => Enumerable.Range(1, count),
                (count, size) => (count, size)
            )
        )
        {
            var sampler = Cases.Design(design, Cases.Series(count, Paper), size);
            var seen = Enumerable
                .Range(0, draws)
                .Select(_ => sampler.Draw(random))
                .CountBy(sample => string.Join(' ', sample.Units))
                .ToDictionary();
            var support = sampler.As<IEnumerableSupport>().Support().ToList();
            Assert.Equal(draws, support.Sum(entry => seen.GetValueOrDefault(string.Join(' ', entry.Sample.Units))));
            Close(1, support.Sum(entry => entry.Probability));
            Assert.All(support, entry =>
            {
                Assert.Equal(size, entry.Sample.Units.Distinct().Count(unit => unit >= 0 && unit < count));

                // Five standard errors of a share, which is at most 0.5/√draws.
                Assert.Equal(
                    entry.Probability,
                    (double)seen.GetValueOrDefault(string.Join(' ', entry.Sample.Units)) / draws,
                    2.5 / Math.Sqrt(draws)
                );
            });
        }
    }

    [Theory]
    [InlineData("list", "{type: ar1, phi: 0.2}", "1")]
    [InlineData("list", "{type: arma, ar: [-0.6], ma: [0.2]}", "1")]
    [InlineData("list", "{type: gaussian, range: 30}", "1")]
    [InlineData("scattered", "{type: exponential, range: 0.2}", "{size: size}")]
    public void Chaos_designs_from_the_leading_eigenvectors_follow_a_full_decomposition(
        string layout,
        string correlation,
        string variance
    )
    {
        var model = Bundled.Model(Cases.Frame(layout, 301), $"{{variance: {variance}, correlation: {correlation}}}");
        var (dense, all) = (Plain.Covariance(model), Enumerable.Range(0, 301).ToArray());
        var vectors = dense.Evd(Symmetricity.Symmetric).EigenVectors.EnumerateColumns().Reverse().ToArray();
        int[] Largest(int k, IEnumerable<int> among) =>
            [
                .. among.Where(unit =>
                    Math.Abs(vectors[k][unit]) > among.Max(other => Math.Abs(vectors[k][other])) - 1e-9
                ),
            ];
        int[] Take(List<int> taken, int k, Func<int, bool> eligible) =>
            Largest(k, [.. all.Except(taken).Where(eligible)]);

        // A drawn sample must hold, step by step, one of the units that the rule allows.
        var (sample, taken) = (Cases.Design("chao-1", model, 9).Draw(new(8)).Units, new List<int>());
        Assert.All(Enumerable.Range(0, 9), k => taken.Add(Take(taken, k, _ => true).First(sample.Contains)));

        (sample, taken) = (Cases.Design("chao-2", model, 7).Draw(new(8)).Units, []);
        for (var k = 1; k <= 3; k++)
        {
            taken.Add(Take(taken, k, _ => true).First(sample.Contains));
            taken.Add(Take(taken, k, unit => vectors[k][unit] * vectors[k][taken[^1]] < 0).First(sample.Contains));
        }

        double Explained(int unit) =>
            Vector<double>.Build.DenseOfEnumerable(taken.Select(other => dense[unit, other])) is var cross
                ? cross * Plain.Part(dense, taken).Solve(cross) / dense[unit, unit]
                : 0;
        var shortlist = all.OrderByDescending(unit => Math.Abs(vectors[0][unit]))
            .Take(layout == "list" ? 31 : 30)
            .Except(taken);
        Close(shortlist.Min(Explained), Explained(sample.Except(taken).Single()));
    }

    [Fact]
    public void Chaos_designs_say_when_the_eigenvectors_are_not_unique()
    {
        var notes = new Notes();
        Cases.Design("chao-2", Cases.Series(400, "independent"), 5, notes);
        notes.Warned("not unique");
    }

    [Theory]
    [InlineData("chao-2", 30_000, 10, "'optimal'")]
    [InlineData("mukerjee-sengupta", 1_000, 10, "'scps'")]
    [InlineData("{type: optimal, method: exhaustive}", 100, 20, "method: exchange")]
    [InlineData("{type: optimal, method: exchange}", 100_000, 1_000, "method: continuous")]
    [InlineData("{type: optimal, estimator: blup}", 100_000, 10_000, "'equally-spaced'")]
    public void A_problem_past_a_limit_is_refused_with_what_to_use(
        string design,
        int count,
        int size,
        string instead
    ) =>
        Assert.Contains(
            instead,
            Assert.Throws<NotApplicableException>(() => Cases.Design(design, Cases.Series(count, Paper), size)).Message,
            StringComparison.Ordinal
        );
}
