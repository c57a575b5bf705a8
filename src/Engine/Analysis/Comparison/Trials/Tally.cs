namespace Sampling.Engine.Analysis.Comparison.Trials;

/// <summary>
/// The result of one block: sums over samples, each weighted by its probability, or by 1 if it was simulated.
/// </summary>
internal sealed class Tally
{
    /// <summary>The number of rows in a sample.</summary>
    public Average Size { get; set; }

    /// <summary>The error of the total, or its expectation under the model.</summary>
    public Average Error { get; set; }

    /// <summary>The squared error of the total, or its expectation under the model.</summary>
    public Average SquaredError { get; set; }

    /// <summary>
    /// 1 for an interval that holds the total; 0 for one that misses it, and for an estimate without one.
    /// </summary>
    public Average Covered { get; set; }

    /// <summary>1 for an estimate with a caution, or without an interval.</summary>
    public Average Cautioned { get; set; }

    /// <summary>1 for an interval that misses, with no caution.</summary>
    public Average SilentMiss { get; set; }

    /// <summary>The estimated variance, where there is one.</summary>
    public Average Variance { get; set; }

    /// <summary>The width of the interval, where there is one.</summary>
    public Average Width { get; set; }

    public Average Balance { get; set; }

    /// <summary>Over the units, each one's mean squared error of prediction.</summary>
    public Average Individual { get; set; }

    public UnitProfile? Profile { get; set; }

    public Failures NoEstimate { get; set; }

    public Failures NoInterval { get; set; }

    public void Add(Tally other)
    {
        Size += other.Size;
        Error += other.Error;
        SquaredError += other.SquaredError;
        Covered += other.Covered;
        Cautioned += other.Cautioned;
        SilentMiss += other.SilentMiss;
        Variance += other.Variance;
        Width += other.Width;
        Balance += other.Balance;
        Individual += other.Individual;
        Profile ??= other.Profile;
        NoEstimate += other.NoEstimate;
        NoInterval += other.NoInterval;
    }
}

/// <summary>For each row of <see cref="UnitGroups"/>, its units' mean error of prediction and mean probability.</summary>
internal sealed record UnitProfile(double[] Errors, double[] Probabilities);

/// <summary>A weighted sum with the squares about its mean, merged by the rule of Chan, Golub and LeVeque.</summary>
internal readonly record struct Average(double Weight, double Sum, double Squares = 0)
{
    public static Average Of(double value, double weight) => new(weight, weight * value);

    public static Average operator +(Average first, Average second)
    {
        if (first.Weight == 0 || second.Weight == 0)
        {
            return first.Weight == 0 ? second : first;
        }

        double weight = first.Weight + second.Weight,
            gap = second.Mean() - first.Mean();
        return new(
            weight,
            first.Sum + second.Sum,
            first.Squares + second.Squares + (gap * gap * first.Weight * second.Weight / weight)
        );
    }

    /// <summary>NaN if there are no values.</summary>
    public double Mean() => Sum / Weight;

    /// <summary>The standard deviation of equally weighted values; NaN if there are fewer than two.</summary>
    public double Deviation() => Weight > 1 ? Math.Sqrt(Squares / (Weight - 1)) : double.NaN;
}

/// <summary>The weight of the samples that gave no result, and the reason of the first.</summary>
internal readonly record struct Failures(double Weight, string? Reason)
{
    /// <summary>The message without its place, so that results do not depend on where the files are.</summary>
    public static string ReasonOf(NotApplicableException refusal) => refusal.Problems[0].Message;

    public static Failures operator +(Failures first, Failures second) =>
        new(first.Weight + second.Weight, first.Reason ?? second.Reason);
}
