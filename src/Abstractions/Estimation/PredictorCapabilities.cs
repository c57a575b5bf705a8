namespace Sampling;

/// <summary>
/// An estimator that predicts the value of every unit. A sampled unit keeps its value, with no error.
/// </summary>
public interface IUnitPredictor
{
    /// <summary>
    /// Writes each unit's mean squared error of prediction under the estimator's own model. It needs no values.
    /// </summary>
    void MeanSquaredErrors(Sample sample, Span<double> errors);

    /// <summary>Writes each unit's prediction and its mean squared error.</summary>
    /// <param name="sample">The sample.</param>
    /// <param name="values">The observed value of each row.</param>
    /// <param name="predictions">One entry for each unit of the frame.</param>
    /// <param name="errors">One entry for each unit of the frame.</param>
    void Predict(Sample sample, ReadOnlySpan<double> values, Span<double> predictions, Span<double> errors);
}

/// <summary>
/// An estimator that is a weighted sum of the values plus a constant, neither of which depends on the values.
/// </summary>
public interface IAffineEstimator
{
    /// <summary>Writes the weight of each row in the estimate of the total, and returns the constant.</summary>
    double WeightsAndConstant(Sample sample, Span<double> weights);
}
