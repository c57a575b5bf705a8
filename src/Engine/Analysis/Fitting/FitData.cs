namespace Sampling.Engine.Analysis.Fitting;

/// <summary>The units that a model is fitted to, with their values.</summary>
/// <param name="Shape">The units, with the terms of the model's mean and its variances up to a common factor.</param>
/// <param name="Values">The value of each unit.</param>
internal sealed record FitData(Superpopulation Shape, double[] Values)
{
    public Frame Frame => Shape.Frame;

    /// <summary>Each value's departure from a fitted mean, over its relative standard deviation.</summary>
    public double[] Residuals(double[] coefficients)
    {
        double Mean(int unit) =>
            Shape.Terms.Zip(coefficients, (term, coefficient) => coefficient * term.Values[unit]).Sum();
        return [.. Values.Select((value, unit) => (value - Mean(unit)) / Shape.StandardDeviations[unit])];
    }
}
