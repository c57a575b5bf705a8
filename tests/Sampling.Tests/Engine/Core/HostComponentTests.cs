using Sampling.Engine;

namespace Sampling.Tests.Engine.Core;

public sealed class HostComponentTests
{
    [Fact]
    public void A_component_of_the_program_composes_with_the_bundled_ones()
    {
        var registry = Bundled.With(options => options.AddComponent<FirstUnits>());
        var frame = new FrameBuilder(6).Add("group", ["a", "b", "a", "b", "a", "b"]).Build();
        var result = new StudyRunner(registry).RunText(
            "draw: {n: 4, design: {type: stratified, by: group, within: {type: first-units, skip: 1}}}",
            new() { Frame = frame }
        );
        var units = result.Table("sample.csv").Columns[0];
        Assert.Equal(["3", "4", "5", "6"], Enumerable.Range(0, units.Count).Select(row => units[row]));
        Assert.Equal("first-units", Assert.Single(registry.Components, info => info.Plugin == "Sampling.Tests").Id);
    }

    [Fact]
    public void All_the_components_of_an_assembly_can_be_added()
    {
        var options = new SamplingOptions { UseDefaultFolders = false }.AddComponents(
            typeof(Acme.Weights.InverseDistanceWeights).Assembly
        );
        Assert.IsType<Acme.Weights.InverseDistanceWeights>(
            new ComponentRegistry(options).Factory.Create<IWeightRule>("inverse-distance")
        );
    }

    [Fact]
    public void A_class_that_is_no_component_is_refused_at_once()
    {
        Assert.Contains(
            "[Component",
            Assert.Throws<ArgumentException>(new SamplingOptions().AddComponent<string>).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<ArgumentException>(() => new SamplingOptions().AddComponents(typeof(string).Assembly));
    }

    [Fact]
    public void The_bundled_methods_can_be_kept_without_the_users_plugins()
    {
        var options = new SamplingOptions { UseDefaultFolders = false, UseBundledPlugins = true };
        Assert.Equal([Path.Combine(AppContext.BaseDirectory, "plugins")], options.Folders());
        Assert.NotNull(new ComponentRegistry(options).Factory.Create<IDesign>("scps"));
        Assert.Empty(new ComponentRegistry(new() { UseDefaultFolders = false }).Components);
    }

    [Component("first-units")]
    internal sealed class FirstUnits(FirstUnits.Options options, Counter counter) : IDesign
    {
        public sealed record Options(int Skip = 0);

        public ISampler Prepare(DesignContext context) =>
            new Fixed(new(counter.From(options.Skip, context.RequireSize())));

        private sealed class Fixed(Sample sample) : ISampler
        {
            public SamplerTraits Traits => new() { FixedSize = sample.Count };

            public Sample Draw(RandomSource random) => sample;
        }
    }

    [Service]
    internal sealed class Counter
    {
        private readonly int _step = 1;

        public int[] From(int first, int count) => [.. Enumerable.Range(0, count).Select(k => first + (k * _step))];
    }
}
