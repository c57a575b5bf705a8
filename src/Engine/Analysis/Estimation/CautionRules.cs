namespace Sampling.Engine.Analysis.Estimation;

/// <summary>Finds the reasons why one estimate should not be taken at face value.</summary>
/// <param name="domain">The rows that it rests on.</param>
/// <param name="result">The estimate.</param>
internal sealed class CautionRules(SampledDomain domain, DomainEstimate result)
{
    // Cochran's (1977) rule for trusting a normal interval is n > 25 G², that is, a skewness over √n below 0.2.
    private const double MostSkewness = 0.2;
    private const double LeastEffectiveFreedom = 8;
    private const int FewestUnits = 6;
    private const int FewestCases = 5;

    // A mean is far from the weighted one beyond this many of the latter's standard errors, and this share of its size.
    private const double FarInStandardErrors = 2;
    private const double FarAsShare = 0.05;

    private WeightedSample Sample => domain.Sample;

    private EstimationPlan Plan => domain.Sample.Plan;

    /// <param name="isTotalOverN">Whether the estimate is a mean that divides by the frame's size.</param>
    /// <param name="terms">The primary units' terms, for a design-based estimate with a standard error.</param>
    /// <param name="shape">What those show.</param>
    public IReadOnlyList<Caution> Find(bool isTotalOverN, PrimaryTerms? terms, ErrorShape? shape)
    {
        var hasInterval = result.Shortfall == Shortfall.None && result.Upper > result.Lower;
        Caution?[] found =
        [
            NeverDrawn(),
            MissingCertaintyUnit(),
            isTotalOverN ? FarFromWeightedMean() : null,
            NegativeWeights(),
            hasInterval && terms is not null ? OfDesignBasedInterval(terms, shape!) : null,
            hasInterval && terms is null ? OfPrediction() : null,
        ];
        return Array.TrueForAll(found, caution => caution is null) ? [] : [.. found.OfType<Caution>()];
    }

    private Caution? NeverDrawn()
    {
        var count = Plan.Evidence.NeverDrawn;
        if (count > 0 && domain.Domain.Units is { } units)
        {
            count = units.Count(unit => Plan.Counts!.Value[unit] == 0);
        }

        return count > 0 ? new(CautionKind.NeverDrawn, count) : null;
    }

    // Whatever its domain, such a unit's weight has gone to others.
    private Caution? MissingCertaintyUnit() =>
        Sample.MissingCertaintyUnits is [var first, ..] missing
            ? new(CautionKind.MissingCertaintyUnit, missing.Count, Plan.Context.Frame.Id(first))
            : null;

    private Caution? FarFromWeightedMean()
    {
        if (Plan.IsPredictive || !Sample.HasWeights || Sample.BaseWeights() is not { Length: > 0 } weights)
        {
            return null;
        }

        // Weights that sum to N give a weighted mean of their own, however far from the design's.
        var population = Plan.Context.Frame.Size;
        if (Math.Abs(Sample.Weights.Sum() - population) <= 1e-6 * population)
        {
            return null;
        }

        var size = weights.Sum();
        var mean = Numerics.Vectors.Dot(weights.AsSpan(), domain.Values.AsSpan()) / size;
        var squares = 0.0;
        for (var row = 0; row < weights.Length; row++)
        {
            squares += Math.Pow(weights[row] * (domain.Values[row] - mean), 2);
        }

        var error = Math.Sqrt(squares) / size;
        var gap = Math.Abs(result.Value - mean);
        return gap > FarInStandardErrors * error && gap > FarAsShare * Math.Abs(mean)
            ? new(CautionKind.FarFromWeightedMean, mean)
            : null;
    }

    // A predictor's weights are often negative, and do no harm.
    private Caution? NegativeWeights() =>
        !Plan.IsPredictive && Sample.NegativeWeights is > 0 and var count
            ? new(CautionKind.NegativeWeights, count)
            : null;

    private Caution? OfDesignBasedInterval(PrimaryTerms terms, ErrorShape shape)
    {
        if (terms.Count < FewestUnits)
        {
            return new(CautionKind.FewUnits, terms.Count);
        }

        if (result.Measure != Measure.Amount)
        {
            return OfIndicator(terms, shape);
        }

        double[] signs = [shape.Skewness, terms.RowSkewness, terms.SkewnessAcrossPairs()];
        var skewness = signs.Max(Math.Abs);

        // Tails can be heavy on both sides, which leaves no skewness.
        var fewDominate = shape.EffectiveFreedom < Math.Min(LeastEffectiveFreedom, result.DegreesOfFreedom / 3);
        return ExtremesMissed(terms) ?? (skewness > MostSkewness || fewDominate ? new(CautionKind.Skewed) : null);
    }

    // With equal weights the log odds allow for the skew of a rare property. Unequal ones add a skew of their own.
    private Caution? OfIndicator(PrimaryTerms terms, ErrorShape shape)
    {
        int PrimaryUnitsWith(double value) =>
            Enumerable
                .Range(0, domain.Values.Length)
                .Where(place => domain.Values[place] == value)
                .Select(place => terms.Stage.OfRows[Sample.DrawnRowOf(domain.Rows?[place] ?? place)])
                .Where(primary => primary >= 0)
                .Distinct()
                .Take(FewestCases)
                .Count();

        var cases = Math.Min(PrimaryUnitsWith(0), PrimaryUnitsWith(1));
        if (cases is > 0 and < FewestCases)
        {
            return new(CautionKind.FewCases, cases);
        }

        var weightsAreEven = shape.EffectiveSize > 0.9 * terms.Count;
        var isSkewed = !weightsAreEven && Math.Abs(shape.Skewness) > MostSkewness;
        return ExtremesMissed(terms) ?? (isSkewed ? new(CautionKind.Skewed) : null);
    }

    private Caution? ExtremesMissed(PrimaryTerms terms) => Plan.HasFrame ? Plan.Evidence.ExtremesMissed(terms) : null;

    private Caution? OfPrediction()
    {
        if (Plan.Evidence.Extrapolation(Sample.Used, domain.Domain.Units) is { } beyond)
        {
            return beyond;
        }

        var values = domain.UsedValues;
        var skewness = MathNet.Numerics.Statistics.Statistics.PopulationSkewness(values) / Math.Sqrt(values.Length);
        return Math.Abs(skewness) > MostSkewness ? new(CautionKind.Skewed) : null;
    }
}
