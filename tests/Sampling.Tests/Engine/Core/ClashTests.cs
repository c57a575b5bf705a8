using Sampling.Engine;

namespace Sampling.Tests.Engine.Core;

/// <summary>A second component with an id of the first release matters only to a config that names that id.</summary>
public sealed class ClashTests : IDisposable
{
    private const string Study = """
        seed: 3
        frame: {path: meuse.csv, id: site, coordinates: [x, y]}
        draw: {n: 12, design: {type: stratified, by: ffreq}}
        estimate: {variables: [zinc]}
        compare: {n: 12, variable: zinc, replicates: 50, strategies: [lpm2]}
        """;

    private static readonly ComponentRegistry Clashing = Bundled.With(options =>
        options
            .AddComponent<SecondEstimator>()
            .AddComponent<SecondVariance>()
            .AddComponent<SecondDesign>()
            .AddComponent<SecondFormat>()
            .AddComponent<SecondCorrelation>()
            .AddComponent<SecondRule>()
    );

    private readonly Scratch _scratch = new();

    public ClashTests() => _scratch.CopyData("meuse.csv");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_config_that_names_no_clashing_id_gives_the_same_files_and_verifies_with_or_without_the_plugin()
    {
        string[] files = ["sample.csv", "estimates.csv", "comparison.csv"];
        Run(Bundled.Registry, "run").Succeeds();
        var before = Array.ConvertAll(files, _scratch.Text);
        Verify(Clashing).Succeeds();

        Run(Clashing, "run").Succeeds();
        Assert.Equal(before, Array.ConvertAll(files, _scratch.Text));
        Verify(Clashing).Succeeds();
        Verify(Bundled.Registry).Succeeds();
    }

    [Fact]
    public void Advice_runs_under_a_clash() =>
        Run(Clashing, "advise", "--set", "advise={n: 8, variable: zinc, replicates: 20, exclude: [lcps, lpm1, grts]}")
            .Succeeds();

    [Fact]
    public void A_sample_is_estimated_from_after_a_clash_has_come_or_gone()
    {
        Run(Bundled.Registry, "draw").Succeeds();
        Run(Clashing, "estimate").Succeeds();
        Run(Clashing, "draw").Succeeds();
        Run(Bundled.Registry, "estimate").Succeeds();
    }

    [Fact]
    public void A_config_that_names_the_id_must_say_whose_and_its_earlier_run_still_verifies()
    {
        string[] named = ["--set", "estimate.estimator=horvitz-thompson"];
        Run(Bundled.Registry, "run", named).Succeeds();
        Verify(Clashing).Succeeds();
        Run(Clashing, "estimate", named).IsRefused("more than one plugin", "'Sampling.Estimators/horvitz-thompson'");
    }

    [Fact]
    public void A_run_verifies_after_a_plugin_that_it_used_has_gained_a_clashing_id()
    {
        var earlier = Bundled.With(options => options.AddComponent<SecondCorrelation>());
        Assert.NotEmpty(earlier.Components);
        Run(earlier, "run", "--set", "estimate.estimator=horvitz-thompson").Succeeds();
        Verify(Clashing).Succeeds();
    }

    private Outcome Run(ComponentRegistry registry, string command, params string[] more) =>
        Scratch.Command(registry, [command, _scratch.Write("study.yaml", Study), "--out", _scratch.Out, .. more]);

    private Outcome Verify(ComponentRegistry registry) => Scratch.Command(registry, "verify", _scratch.Out);

    private static InvalidOperationException Used() => new("The second component was used.");

    [Component("horvitz-thompson")]
    internal sealed class SecondEstimator : IEstimator
    {
        public IPreparedEstimator Prepare(EstimationContext context) => throw Used();
    }

    [Component("sen-yates-grundy", Aliases = ["simple-random", "stratified", "local-mean"])]
    internal sealed class SecondVariance : IVarianceEstimator
    {
        public IPreparedVariance Prepare(EstimationContext context) => throw Used();
    }

    [Component("srs")]
    internal sealed class SecondDesign : IDesign
    {
        public ISampler Prepare(DesignContext context) => throw Used();
    }

    [Component("csv")]
    internal sealed class SecondFormat : IFileFormat
    {
        public ITable Open(string path, IDiagnostics diagnostics) => throw Used();
    }

    [Component("independent")]
    internal sealed class SecondCorrelation : ICorrelationModel
    {
        public ICorrelation Prepare(Frame frame) => throw Used();
    }

    [Component("equal", Aliases = ["pps"])]
    internal sealed class SecondRule : IProbabilityRule
    {
        public UnitProbabilities Compute(DesignContext context) => throw Used();
    }
}
