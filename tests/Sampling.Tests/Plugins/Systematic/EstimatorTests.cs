namespace Sampling.Tests.Plugins.Systematic;

public class EstimatorTests
{
    [Fact]
    public void End_corrections_of_a_linear_systematic_sample_are_Yatess()
    {
        const int Count = 24,
            Size = 4,
            Interval = 6;
        var sampler = Lists.Prepare("lss", Count, Size);
        var estimator = sampler.Methods(Count, "yec").Estimator;
        Assert.All(sampler.As<IEnumerableSupport>().Support(), entry =>
        {
            var values = entry.Sample.Take(Lists.Noise(Count, 1));
            var correction =
                ((2.0 * (entry.Sample.Units[0] + 1)) - Interval - 1)
                / (2 * (Size - 1) * Interval)
                * (values[0] - values[^1]);
            Assert.Equal(
                Count * (values.Average() + correction),
                estimator.Estimate(entry.Sample, values).Total,
                1e-10
            );
        });
    }

    [Theory]
    [InlineData("bmss")]
    [InlineData("css")]
    [InlineData("rbmss")]
    [InlineData("srs")]
    public void End_corrections_leave_no_error_from_a_linear_trend_in_any_sample(string design)
    {
        foreach (var (count, size, sampler) in Lists.SmallCases(design, 14).Where(entry => entry.Size > 1))
        {
            var estimator = Bundled.Create<IEstimator>("end-corrected").Prepare(new(Lists.Of(count), sampler));
            ImmutableArray<double> line = [.. Enumerable.Range(1, count).Select(position => 4 - (2.5 * position))];
            var weights = new double[size];
            foreach (var (sample, _) in sampler.As<IEnumerableSupport>().Support())
            {
                estimator.As<ILinearEstimator>().Weights(sample, weights);
                Assert.Equal(line.Sum(), estimator.Estimate(sample, sample.Take(line)).Total, 1e-9);
                Assert.Equal(line.Sum(), weights.Zip(sample.Take(line), (weight, value) => weight * value).Sum(), 1e-9);
            }
        }
    }

    [Theory]
    [InlineData("partially-systematic", "wu")]
    [InlineData("{type: multiple-start, starts: 3}", "replicate")]
    [InlineData("{type: multiple-start, of: fim, starts: 2, replacement: true}", "replicate")]
    [InlineData("centered-systematic", "successive-differences")]
    public void A_sample_read_back_from_its_file_gives_the_estimates_of_one_run(string design, string variance)
    {
        using Scratch together = new(),
            apart = new();
        var config =
            $"seed: 2\nframe: {{path: lynx.csv, id: year}}\ndraw: {{n: 6, design: {design}}}\nestimate: {{variables: [trapped]}}";
        Array.ForEach([together, apart], scratch => scratch.CopyData("lynx.csv"));

        together.Run("run", config).Succeeds();
        apart.Run("draw", config).Succeeds();
        apart.Run("estimate", config).Succeeds();

        Assert.Equal(together.Text("estimates.csv"), apart.Text("estimates.csv"));
        Assert.All(apart.Csv("estimates.csv"), row =>
            Assert.Equal((variance, true), (row["variance_estimator"], row.Number("standard_error") > 0))
        );
    }

    [Fact]
    public void A_partially_systematic_sample_without_its_parts_is_refused()
    {
        var sampler = Lists.Prepare("pss", 12, 4);
        var estimator = sampler.Methods(12).Estimator;
        Assert.Contains(
            "column 'part'",
            Assert.Throws<InputException>(() => estimator.Estimate(new([0, 1, 4, 8]), [1, 2, 3, 4])).Message
        );
    }

    [Theory]
    [InlineData("{type: lss, any-size: false}")]
    [InlineData("bmss")]
    [InlineData("css")]
    [InlineData("fim")]
    public void The_intraclass_correlation_is_that_of_all_pairs_within_samples(string design)
    {
        foreach (
            var (count, size, sampler) in Lists
                .SmallCases(design, 24)
                .Where(entry => entry.Size > 1 && entry.Size < entry.Count)
        )
        {
            var values = Lists.Noise(count, size);
            ImmutableArray<double> centred = [.. values.Select(value => value - values.Average())];
            var pairs =
                sampler.Expect(sample =>
                    Math.Pow(sample.Take(centred).Sum(), 2) - sample.Take(centred).Sum(value => value * value)
                ) / (size * (size - 1));

            var analysis = sampler.As<IIntraclassAnalysis>().Analyse("y", values, IDiagnostics.None);

            Assert.Equal(pairs / centred.Average(value => value * value), analysis.Correlation, 1e-10);
            Assert.Equal(
                count * sampler.Expect(sample => Math.Pow(sample.Take(centred).Average(), 2)),
                analysis.BetweenSquares,
                1e-9
            );
            Assert.Equal(centred.Sum(value => value * value), analysis.BetweenSquares + analysis.WithinSquares, 1e-9);
        }
    }

    [Theory]
    [InlineData(10, 10, true)]
    [InlineData(5, 10, true)]
    [InlineData(20, 10, false)]
    [InlineData(12, 10, false)]
    [InlineData(10, 0, false)]
    public void An_interval_that_is_a_multiple_of_the_period_is_warned_of_even_beside_a_trend(
        int size,
        double amplitude,
        bool warns
    )
    {
        ImmutableArray<double> monthly =
        [
            .. Enumerable.Range(0, 120).Select(month => (0.7 * month) + (amplitude * Math.Sin(month * Math.PI / 6))),
        ];
        var heard = new Heard();
        Lists.Prepare("lss", 120, size).As<IIntraclassAnalysis>().Analyse("sales", monthly, heard);
        Assert.Equal(
            warns,
            heard.Any(message => message.Contains("matches a period in 'sales'", StringComparison.Ordinal))
        );
    }
}
