using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Core.Components;

/// <summary>
/// A design that is an option of another plugin's component. Its samples are checked before that component sees them,
/// so that the blame falls on the right plugin.
/// </summary>
internal sealed class NestedDesign(Configured<IDesign> design, ComponentRegistry registry) : IDesign
{
    public ISampler Prepare(DesignContext context)
    {
        var prepared = new PreparedDesign(design, context);
        var traits = prepared.Sampler.Traits;
        return new Checked(
            prepared,
            traits with
            {
                Estimator = Qualified<IEstimator>(traits.Estimator),
                Variance = Qualified<IVarianceEstimator>(traits.Variance),
            }
        );
    }

    // The outer design will ask for these as its own, so a name that we share with a third party must say whose it is.
    private string? Qualified<T>(string? specification)
    {
        if (specification is null || design.Info.Source.IsBundled)
        {
            return specification;
        }

        var node = YamlReader.Parse(specification, _ => null);
        if (((node as MapNode)?.Find("type")?.Value ?? node) is not ScalarNode name)
        {
            return specification;
        }

        var namesakes = registry.Namesakes(ComponentKind.Of(typeof(T))!, name.Text);
        if (namesakes.Count < 2 || Precedence.OfCode(design.Info.Source).Among(namesakes, name.Text) is not [var meant])
        {
            return specification;
        }

        var qualified = node is MapNode map ? map.ToJson()!.AsObject() : [];
        qualified["type"] = meant.QualifiedId;
        return FlowYaml.Of(qualified);
    }

    private sealed class Checked(PreparedDesign prepared, SamplerTraits traits) : ISampler, IEnumerableSupport
    {
        private readonly IEnumerableSupport? _listed = prepared.Sampler.As<IEnumerableSupport>();

        public SamplerTraits Traits => traits;

        public double SupportSize => _listed!.SupportSize;

        public T? As<T>()
            where T : class =>
            typeof(T) == typeof(IEnumerableSupport) && _listed is not null ? this as T : prepared.Sampler.As<T>();

        public Sample Draw(RandomSource random) => prepared.Draw(random);

        public IEnumerable<(Sample Sample, double Probability)> Support() =>
            _listed!.Support().Select(entry => (prepared.Listed(entry.Sample), entry.Probability));
    }
}
