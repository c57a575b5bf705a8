namespace Sampling.Spatial;

/// <summary>A sampler of the cube method, which tells its variance estimator what it balances on.</summary>
internal abstract class BalancedSampler : PrescribedSampler, IBalanced
{
    protected BalancedSampler(Prescription prescription, BalancingEquations equations, bool creditBalance)
        : base(prescription)
    {
        Equations = equations;
        Traits = Traits with { Enlargement = Enlargement.None };

        // The residuals need more random units than there are equations. A smaller sample is hardly balanced anyway.
        if (creditBalance && prescription.OpenTotal >= equations.Count + 2)
        {
            Traits = Traits with { Variance = "balanced" };
        }
    }

    public IReadOnlyList<ImmutableArray<double>> BalancingColumns => Equations.Columns;

    protected BalancingEquations Equations { get; }
}
