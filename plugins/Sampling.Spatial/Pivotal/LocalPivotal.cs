namespace Sampling.Spatial;

/// <summary>
/// The first local pivotal method: two units that are each other's nearest neighbours compete for their joint
/// probability.
/// </summary>
[Component("lpm1", Citation = "Grafström, Lundström and Schelin (2012)", Title = "the first local pivotal method")]
public sealed class Lpm1(SpreadOptions options) : IDesign
{
    public ISampler Prepare(DesignContext context) => LocalPivotalSampler.Prepare(context, options, mutual: true);
}

/// <summary>
/// The second local pivotal method: a random unit and its nearest neighbour compete for their joint probability; the
/// quickest spread design.
/// </summary>
[Component(
    "lpm2",
    Aliases = ["local-pivotal"],
    Citation = "Grafström, Lundström and Schelin (2012)",
    Title = "the second local pivotal method"
)]
public sealed class Lpm2(SpreadOptions options) : IDesign
{
    public ISampler Prepare(DesignContext context) => LocalPivotalSampler.Prepare(context, options, mutual: false);
}
