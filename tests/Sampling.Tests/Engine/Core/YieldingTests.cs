using Sampling.Engine;
using Sampling.Engine.Core.Runs;

namespace Sampling.Tests.Engine.Core;

/// <summary>A name that we add after the first release yields to an installed plugin's.</summary>
public sealed class YieldingTests : IDisposable
{
    private const string Study =
        "{seed: 1, frame: {units: 30}, draw: {n: 6, design: srs}, estimate: {variables: [unit], statistics: [total]KEYS}}";

    private static readonly ComponentRegistry Clashing = Bundled.With(options =>
        options.AddComponent<TheirInterval>().AddComponent<TheirDesign>()
    );

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("logit")]
    [InlineData("t")]
    public void A_config_gets_the_plugins_id_or_alias_with_a_warning(string name)
    {
        Run(Clashing, $", interval: {name}")
            .Ends(
                0,
                $"warning: the interval '{name}' is that of the plugin 'Sampling.Tests'",
                $"'Sampling.Statistics/{name}'"
            );
        Assert.Equal(TheirInterval.Lower, Lower());
        Verify(Clashing).Succeeds();
    }

    [Theory]
    [InlineData("")]
    [InlineData(", interval: Sampling.Statistics/logit")]
    public void A_default_or_a_qualified_id_is_ours_and_stays_so_when_verified(string keys)
    {
        Assert.DoesNotContain("is that of the plugin", Run(Clashing, keys).Succeeds().Error, StringComparison.Ordinal);
        Assert.NotEqual(TheirInterval.Lower, Lower());
        Verify(Clashing).Succeeds();
    }

    [Fact]
    public void A_plugin_installed_since_a_run_does_not_change_its_verification()
    {
        Run(null, ", interval: logit").Succeeds();
        Verify(Clashing).Succeeds();
    }

    [Fact]
    public void Code_gets_its_own_authors_component()
    {
        var bundled = Clashing.Plugins.Single(plugin => plugin.Name == "Sampling.Composite");
        var ofBundled = (IComponentFactory)Clashing.Builder.ServicesFor(bundled)[typeof(IComponentFactory)];
        Assert.IsNotType<TheirInterval>(ofBundled.Create<IInterval>("logit"));
        Assert.IsNotType<TheirInterval>(Clashing.Builder.Configure<IInterval>("logit").Value);
        Assert.IsType<TheirInterval>(Clashing.Factory.Create<IInterval>("logit"));
        Assert.IsType<TheirInterval>(Clashing.Builder.AskedFor<IInterval>("logit", new TheirDesign()).Value);
    }

    [Fact]
    public void An_id_of_the_first_release_does_not_yield() =>
        Assert.Contains(
            "more than one plugin",
            Assert.Throws<InputException>(() => Clashing.Factory.Create<IDesign>("scps")).Message,
            StringComparison.Ordinal
        );

    private Outcome Run(ComponentRegistry registry, string keys) =>
        Scratch.Command(
            registry,
            "run",
            _scratch.Write("study.yaml", Study.Replace("KEYS", keys, StringComparison.Ordinal)),
            "--out",
            _scratch.Out
        );

    private Outcome Verify(ComponentRegistry registry) => Scratch.Command(registry, "verify", _scratch.Out);

    private double Lower() => _scratch.Csv("estimates.csv").Single().Number("lower");

    [Component("logit", Aliases = ["t"])]
    internal sealed class TheirInterval : IInterval
    {
        public const double Lower = -12345;

        public ConfidenceInterval Around(IntervalContext estimate) => new(Lower, -Lower);
    }

    [Component("scps")]
    internal sealed class TheirDesign : IDesign
    {
        public ISampler Prepare(DesignContext context) => throw new NotApplicableException("it is only named.");
    }
}
