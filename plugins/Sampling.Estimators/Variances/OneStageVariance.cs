namespace Sampling.Estimators;

/// <summary>
/// The rows of a sample that chance chose, with their contributions and their inclusion probabilities or expected
/// counts.
/// </summary>
internal readonly ref struct RandomRows(
    ReadOnlySpan<int> units,
    ReadOnlySpan<double> terms,
    ReadOnlySpan<double> probabilities
)
{
    public ReadOnlySpan<int> Units { get; } = units;

    public ReadOnlySpan<double> Terms { get; } = terms;

    public ReadOnlySpan<double> Probabilities { get; } = probabilities;

    public int Count => Units.Length;

    public double Mean()
    {
        var sum = 0.0;
        foreach (var term in Terms)
        {
            sum += term;
        }

        return sum / Count;
    }

    /// <summary>The mean weighted by 1 − π, which is what one more row adds to the total on average.</summary>
    public double MarginalMean()
    {
        double sum = 0,
            weight = 0;
        for (var row = 0; row < Count; row++)
        {
            sum += (1 - Probabilities[row]) * Terms[row];
            weight += 1 - Probabilities[row];
        }

        return sum / weight;
    }

    /// <summary>The variance of the sum, had the rows been drawn independently.</summary>
    public double IndependentVariance()
    {
        double mean = Mean(),
            squares = 0;
        foreach (var term in Terms)
        {
            squares += (term - mean) * (term - mean);
        }

        return squares * Count / (Count - 1);
    }

    /// <summary>Writes a multiple of <see cref="IndependentVariance"/>.</summary>
    public void AddIndependentVariance(SquareSum squares, double multiple) =>
        squares.AddScatter([.. Enumerable.Repeat(multiple * Count / (Count - 1), Count)]);
}

/// <summary>
/// What the design-based variance formulas share: certainty units are left out, and too few other units are refused.
/// </summary>
internal abstract class OneStageVariance : IPreparedVariance, IQuadraticVariance
{
    private const int MostOnStack = 256;
    private readonly ImmutableArray<double> _probabilities;
    private readonly bool _everyRowIsRandom;

    /// <param name="probabilities">Each unit's inclusion probability, or its expected count.</param>
    /// <param name="areCounts">Whether they are counts, so that a value of 1 or more is no certainty.</param>
    protected OneStageVariance(ImmutableArray<double> probabilities, bool areCounts = false)
    {
        (_probabilities, _everyRowIsRandom) = (probabilities, areCounts);
        foreach (var probability in probabilities)
        {
            ExpectedRows += IsRandom(probability) ? probability : 0;
        }
    }

    public virtual bool IsDesignUnbiased => false;

    /// <summary>The expected number of rows that chance chooses.</summary>
    protected double ExpectedRows { get; }

    protected virtual int FewestRows => 2;

    /// <summary>The degrees of freedom that the formula uses up.</summary>
    protected virtual int FittedTerms => 1;

    /// <summary>
    /// Prepares a formula for the design itself, or for each of its first-stage parts if it has strata or stages.
    /// </summary>
    public static IPreparedVariance Through(
        IVarianceEstimator estimator,
        EstimationContext context,
        Func<IPreparedVariance> oneStage
    ) => context.Sampler.As<IComposedVariance>()?.Compose(estimator, context) ?? oneStage();

    /// <summary>The inclusion probabilities, for a formula that holds only without replacement.</summary>
    public static ImmutableArray<double> WithoutReplacement(EstimationContext context, string id) =>
        context.Sampler.Traits.WithReplacement
            ? throw new NotApplicableException(
                $"the variance estimator '{id}' is for sampling without replacement. Use 'with-replacement'."
            )
            : context.RequireInclusionProbabilities();

    /// <summary>
    /// The probabilities for a finite population correction. An area or a length has none: its candidate points stand
    /// for endlessly many.
    /// </summary>
    public static ImmutableArray<double> SampledFractions(EstimationContext context, string id)
    {
        var probabilities = WithoutReplacement(context, id);
        return context.Frame.Measures is null
            ? probabilities
            : [.. probabilities.Select(probability => Inclusion.IsCertain(probability) ? 1 : 1e-18 * probability)];
    }

    public static void WarnIfSizeMatters(EstimationContext context, string id)
    {
        if (context.Sampler.Traits.FixedSize is null && context.Estimator?.As<IFixedWeights>() is not null)
        {
            context.Diagnostics.Warn(
                $"the sample size is random, and the variance estimator '{id}' leaves out the error that this "
                    + "causes. 'size-corrected' includes it."
            );
        }
    }

    public VarianceEstimate Estimate(Sample sample, PointEstimate estimate)
    {
        if (estimate.Contributions.IsDefault || estimate.Contributions.Length != sample.Count)
        {
            throw new NotApplicableException(
                "this estimator has no design-based variance. Use the variance estimator 'model'."
            );
        }

        if (ExpectedRows == 0)
        {
            return new(0, double.PositiveInfinity);
        }

        var size = sample.Count;
        var units = size <= MostOnStack ? stackalloc int[size] : new int[size];
        var terms = size <= MostOnStack ? stackalloc double[size] : new double[size];
        var probabilities = size <= MostOnStack ? stackalloc double[size] : new double[size];
        var count = 0;
        for (var row = 0; row < size; row++)
        {
            var unit = sample.Units[row];
            if (IsRandom(_probabilities[unit]))
            {
                units[count] = unit;
                terms[count] = estimate.Contributions[row];
                probabilities[count] = _probabilities[unit];
                count++;
            }
        }

        if (count < FewestRows)
        {
            var drawn = count == 0 ? "no unit" : "only one unit";
            var beside = count < size ? " beside the certainty units" : "";
            throw new NotApplicableException(
                $"{drawn} was drawn at random{beside}, which says nothing about the variance. Draw a larger sample."
            );
        }

        var variance = Variance(new(units[..count], terms[..count], probabilities[..count]));
        return new(variance, Math.Max(1, count - FittedTerms));
    }

    public bool TryAddSquares(Sample sample, SquareSum squares)
    {
        int[] rows = [.. Enumerable.Range(0, sample.Count).Where(row => IsRandom(sample.Units[row]))];
        var units = Array.ConvertAll(rows, row => sample.Units[row]);
        var probabilities = Array.ConvertAll(units, unit => _probabilities[unit]);
        return ExpectedRows == 0
            || (
                rows.Length >= FewestRows
                && TryAddSquares(new RandomRows(units, [], probabilities), squares.OfRows(rows))
            );
    }

    protected abstract double Variance(RandomRows rows);

    /// <summary>Writes <see cref="Variance"/> as a sum of squares, if it is one. The rows have no terms.</summary>
    protected virtual bool TryAddSquares(RandomRows rows, SquareSum squares) => false;

    protected bool IsRandom(int unit) => IsRandom(_probabilities[unit]);

    /// <summary>
    /// The squared error that this sample's departure from the expected size causes. Its mean is the variance due to
    /// the size.
    /// </summary>
    protected double SizeError(RandomRows rows) =>
        Math.Pow((_everyRowIsRandom ? rows.Mean() : rows.MarginalMean()) * (rows.Count - ExpectedRows), 2);

    private bool IsRandom(double probability) => _everyRowIsRandom || !Inclusion.IsCertain(probability);
}
