using System.Globalization;
using Sampling.Engine;

namespace Sampling.Tests.Plugins.ModelBased;

/// <summary>Another machine's exponential or fit differs in its last digits, as a nudge to the range does here.</summary>
public sealed class AnyMachineTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("mukerjee-sengupta", 14, 1, 4)]
    [InlineData("mukerjee-sengupta", 5, 4, 4)]
    [InlineData("{type: optimal, effort: 0.2}", 10, 10, 9)]
    [InlineData("{type: optimal, effort: 0.1, estimator: blup}", 120, 1, 12)]
    public void The_last_digits_of_a_symmetric_model_do_not_decide_the_sample(string design, int across, int up, int n)
    {
        var frame = Grid(across, up);
        string[] Samples(double range)
        {
            var text = range.ToString("R", CultureInfo.InvariantCulture);
            var model = Bundled.Model(frame, $"{{correlation: {{type: exponential, range: {text}}}}}");
            var sampler = Bundled.Sampler(design, frame, n, model);
            return [.. Enumerable.Range(0, 20).Select(seed => string.Join(' ', sampler.Draw(new(seed)).Units))];
        }

        var samples = Samples(3);
        Assert.Equal(samples, Samples(Math.BitIncrement(3)));
        Assert.Equal(samples, Samples(3 + 1e-8));
    }

    [Fact]
    public void A_fit_and_its_sample_are_the_same_without_fused_arithmetic()
    {
        _scratch.Write("lynx.csv", string.Join('\n', File.ReadLines(Repository.Data("lynx.csv")).Take(15)));
        const string Study = """
            seed: 7
            frame: lynx.csv
            fit: {variable: trapped, candidates: [{type: arma, p: 2}]}
            draw: {n: 4, design: mukerjee-sengupta}
            """;
        _scratch.Run("run", Study).Succeeds();
        var start = _scratch.Program("run", "study.yaml", "--out", "plain");
        start.Environment["DOTNET_EnableAVX2"] = "0";
        start.Environment["GLIBC_TUNABLES"] = "glibc.cpu.hwcaps=-FMA,-AVX2,-FMA4";
        Scratch.Finish(start).Succeeds();

        static IEnumerable<string> Ids(string text) => text.Split('\n').Select(row => row.Split(',')[0]);
        Assert.Equal(Ids(_scratch.Text("sample.csv")), Ids(_scratch.Text("../plain/sample.csv")));
        Scratch.Command("verify", _scratch.PathOf("plain")).Succeeds();
    }

    [Theory]
    [InlineData(8, 8, 3.0)]
    [InlineData(60, 40, 3.0)]
    [InlineData(60, 40, 50.0)]
    public void Blup_refuses_a_correlation_that_is_not_positive_definite_on_the_frame(int across, int up, double range)
    {
        var frame = Grid(across, up);
        ImmutableArray<double> ones = [.. Enumerable.Repeat(1.0, frame.Count)];
        var context = new EstimationContext(frame, Bundled.Sampler("srs", frame, 3))
        {
            Model = new(frame, [new("intercept", ones)], ones, new Tent(range, frame.Space)),
        };

        var refusal = Assert.Throws<InputException>(() => Bundled.Create<IEstimator>("blup").Prepare(context));
        Assert.Contains("not positive definite on this frame", refusal.Message, StringComparison.Ordinal);
        Assert.NotNull(Bundled.Create<IEstimator>("{type: blup, check-model: false}").Prepare(context));
    }

    // Run in full, each of these searches would take many seconds, and report its progress.
    [Theory]
    [InlineData("mukerjee-sengupta", 500, 100)]
    [InlineData("{type: optimal, effort: 100, estimator: blup}", 3000, 60)]
    [InlineData("{type: optimal, method: exhaustive}", 60, 8)]
    [InlineData("chao-2", 20000, 200)]
    public void Validating_leaves_out_the_search(string design, int units, int n)
    {
        var config = _scratch.Write("study.yaml", $"{Series(design, units, n)}\nestimate: {{variables: [unit]}}");
        var options = new RunOptions { OnProgress = (_, _) => throw new OperationCanceledException() };
        Assert.StartsWith(
            "The config is valid",
            new StudyRunner(Bundled.Registry).Validate(config, options),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("mukerjee-sengupta", 300, 20)]
    [InlineData("lcps", 20000, 2000)]
    public void A_long_search_shows_progress_and_can_be_stopped(string design, int units, int n)
    {
        using var stop = new CancellationTokenSource();
        var options = new RunOptions { Cancellation = stop.Token, OnProgress = (_, _) => stop.Cancel() };
        Assert.ThrowsAny<OperationCanceledException>(() => Bundled.Run(Series(design, units, n), options));
    }

    private static string Series(string design, int units, int n) =>
        $"frame: {{units: {units}}}\nmodel: {{correlation: {{type: ar1, phi: 0.9}}}}\ndraw: {{n: {n}, design: {design}}}";

    private static Frame Grid(int across, int up)
    {
        var units = Enumerable.Range(0, across * up);
        return new FrameBuilder(across * up)
            .Add("x", units.Select(unit => (double)(unit % across)).ToArray())
            .Add("y", units.Select(unit => (double)(unit / across)).ToArray())
            .Build(coordinates: up > 1 ? new(["x", "y"]) : null);
    }

    // Valid along a line only.
    private sealed class Tent(double range, Space space) : ICorrelationModel, ICorrelation
    {
        public ICorrelation Prepare(Frame frame) => this;

        public double Between(int first, int second) => Math.Max(0, 1 - (space.Between(first, second) / range));
    }
}
