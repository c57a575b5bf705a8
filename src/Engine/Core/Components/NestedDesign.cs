namespace Sampling.Engine.Core.Components;

/// <summary>
/// A design that is an option of another plugin's component. Its samples are checked before that component sees them,
/// so that the blame falls on the right plugin.
/// </summary>
internal sealed class NestedDesign(Configured<IDesign> design) : IDesign
{
    public ISampler Prepare(DesignContext context) => new Checked(new(design, context));

    private sealed class Checked(PreparedDesign prepared) : ISampler, IEnumerableSupport
    {
        private readonly IEnumerableSupport? _listed = prepared.Sampler.As<IEnumerableSupport>();

        public SamplerTraits Traits => prepared.Sampler.Traits;

        public double SupportSize => _listed!.SupportSize;

        public T? As<T>()
            where T : class =>
            typeof(T) == typeof(IEnumerableSupport) && _listed is not null ? this as T : prepared.Sampler.As<T>();

        public Sample Draw(RandomSource random) => prepared.Draw(random);

        public IEnumerable<(Sample Sample, double Probability)> Support() =>
            _listed!.Support().Select(entry => (prepared.Listed(entry.Sample), entry.Probability));
    }
}
