namespace Sampling.Engine.Analysis.Estimation;

/// <summary>The weights of a sample's rows through a series of adjustments, and the way back for a variance.</summary>
internal sealed class WeightingSteps
{
    private readonly List<AdjustedWeights> _steps = [];
    private readonly List<IPreparedAdjustment> _inReplicates = [];
    private readonly List<Func<ImmutableArray<double>, StepContributions>> _linearisers = [];

    public WeightingSteps(IReadOnlyList<IPreparedAdjustment> adjustments, ImmutableArray<double> designWeights)
    {
        Design = Final = designWeights;
        foreach (var adjustment in adjustments)
        {
            var step = adjustment.Adjust(Final);
            _steps.Add(step);
            _inReplicates.Add(step.InReplicates ?? adjustment);
            _linearisers.Add(step.Linearise ?? new NumericalStep(_inReplicates[^1], Final, step.Weights).Linearise);
            Final = step.Weights;
        }
    }

    public ImmutableArray<double> Design { get; }

    public IReadOnlyList<AdjustedWeights> Steps => _steps;

    public ImmutableArray<double> Final { get; }

    /// <summary>The adjustments as replicates are to repeat them.</summary>
    public IReadOnlyList<IPreparedAdjustment> InReplicates => _inReplicates;

    /// <summary>For each unit of the frame, the chance that it would have responded.</summary>
    public double[] ResponseRates(int units)
    {
        var rates = new double[units];
        Array.Fill(rates, 1);
        foreach (var rateOf in _steps.Select(step => step.ResponseRateOf).OfType<Func<int, double>>())
        {
            for (var unit = 0; unit < units; unit++)
            {
                rates[unit] *= rateOf(unit);
            }
        }

        return rates;
    }

    /// <summary>Carries contributions under the final weights back to the design weights.</summary>
    public StepContributions Linearise(ImmutableArray<double> contributions)
    {
        var responseVariances = new double[contributions.Length];
        var freedom = double.PositiveInfinity;
        foreach (var linearise in Enumerable.Reverse(_linearisers))
        {
            var earlier = linearise(contributions);
            contributions = earlier.Contributions;
            freedom = Math.Min(freedom, earlier.DegreesOfFreedom);
            for (var row = 0; row < earlier.ResponseVariances.Length; row++)
            {
                responseVariances[row] += earlier.ResponseVariances[row];
            }
        }

        return new(contributions) { ResponseVariances = responseVariances.Freeze(), DegreesOfFreedom = freedom };
    }
}
