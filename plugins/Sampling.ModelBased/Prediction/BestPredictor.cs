using System.Runtime.CompilerServices;
using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>
/// Best linear unbiased prediction under one model (Papageorgiou's comparison study, eqs. 2.3 to 2.5). Thread-safe.
/// </summary>
internal sealed class BestPredictor(Superpopulation model)
{
    private static readonly ConditionalWeakTable<Superpopulation, BestPredictor> Known = [];

    // The estimate, its variance and each further variable or domain all ask about the same sample in turn.
    private GeneralisedLeastSquares? _latest;

    private readonly Lazy<bool> _isIndefinite = new(() => Definiteness.Fails(model));

    public CovarianceMatrix Covariance { get; } = CovarianceMatrix.Of(model);

    public Regressors Regressors { get; } = new(model.Terms);

    public static BestPredictor Of(Superpopulation model) => Known.GetValue(model, static model => new(model));

    /// <summary>The predictor for the user's model, or without one for independent units with a common mean.</summary>
    public static BestPredictor Of(EstimationContext context, IComponentFactory components)
    {
        if (context.Model is { } model)
        {
            return Of(model);
        }

        context.Diagnostics.Warn(
            "there is no `model`, so the prediction takes the units to be independent, with a common mean and "
                + "a common variance estimated from the sample. "
                + "Add a `model` or a `fit` section to assume otherwise."
        );
        ImmutableArray<double> ones = [.. Enumerable.Repeat(1.0, context.Frame.Count)];
        return new(
            new(
                context.Frame,
                [new("intercept", ones)],
                ones,
                components.Create<ICorrelationModel>(StandardIds.Correlation)
            )
        );
    }

    /// <summary>The residual variance as a multiple of the model's.</summary>
    public static double ResidualScale(GeneralisedLeastSquares regression, double[] residuals) =>
        regression.DegreesOfFreedom > 0
            ? Vectors.Dot(residuals, residuals) / regression.DegreesOfFreedom
            : throw new NotApplicableException(
                "the sample has no more units than the mean has terms, which leaves nothing to estimate the "
                    + "variance from. Sample more units, or give `model.variance`."
            );

    /// <summary>Refuses a model that gives some combination of units a negative variance.</summary>
    public void RequireDefinite()
    {
        if (_isIndefinite.Value)
        {
            throw new InputException(
                "the correlation model is not positive definite on this frame: some combination of its units would "
                    + "have a negative variance, so the prediction and its error would be wrong. "
                    + "Choose another model, or add a nugget."
            );
        }
    }

    /// <summary>The regression on distinct units in ascending order.</summary>
    public GeneralisedLeastSquares Regression(ReadOnlySpan<int> units)
    {
        if (_latest is { } latest && units.SequenceEqual(latest.Factor.Units.AsSpan()))
        {
            return latest;
        }

        var regression = new GeneralisedLeastSquares(Covariance.Factor(units), Regressors);
        _latest = regression;
        return regression;
    }

    /// <summary>
    /// Each sampled unit's weight in the predicted total: 1 for itself, and its part in predicting the units outside
    /// the sample.
    /// </summary>
    public double[] Weights(GeneralisedLeastSquares regression)
    {
        var units = regression.Factor.Units.AsSpan();
        var ones = new double[units.Length];
        Array.Fill(ones, 1);
        if (units.Length == Covariance.Count)
        {
            return ones;
        }

        var withRest = Covariance.MultiplyAmong(units, ones);
        var withTotal = Covariance.WithTotal;
        for (var i = 0; i < units.Length; i++)
        {
            withRest[i] = withTotal[units[i]] - withRest[i];
        }

        var terms = new double[Regressors.Count];
        for (var k = 0; k < terms.Length; k++)
        {
            terms[k] = Regressors.Totals[k] - Vectors.Sum(Regressors.Take(k, units));
        }

        var weights = regression.PredictorWeights(withRest, terms);
        Vectors.AddScaled(weights, 1, ones);
        return weights;
    }

    /// <summary>The weights for the total of a domain, and their mean squared error.</summary>
    public (double[] Weights, double Mse) Domain(GeneralisedLeastSquares regression, ImmutableArray<int> domain)
    {
        var sampled = regression.Factor.Units;
        int[] rest = [.. domain.Where(unit => sampled.BinarySearch(unit) < 0)],
            both = [.. rest.Concat(sampled).Order()];
        int[] rows = [.. sampled.Select(unit => Array.BinarySearch(both, unit))];

        // The error is the rest's total less its prediction.
        double[] error = [.. both.Select(unit => sampled.BinarySearch(unit) < 0 ? 1.0 : 0)];
        var withRest = Covariance.MultiplyAmong(both, error);
        var weights = regression.PredictorWeights(
            [.. rows.Select(row => withRest[row])],
            [.. Enumerable.Range(0, Regressors.Count).Select(k => Vectors.Sum(Regressors.Take(k, rest)))]
        );
        for (var i = 0; i < rows.Length; i++)
        {
            error[rows[i]] = -weights[i];
            weights[i] += domain.BinarySearch(sampled[i]) >= 0 ? 1 : 0;
        }

        return (weights, Math.Max(0, Covariance.Quadratic(both, error)));
    }

    public void Predict(GeneralisedLeastSquares regression, double[] values, Span<double> predictions)
    {
        var units = regression.Factor.Units;
        var (coefficients, residuals) = regression.Fit(values);
        regression.Factor.WhitenTransposed(residuals);
        Covariance.Multiply(units, [residuals])[0].CopyTo(predictions);
        for (var k = 0; k < coefficients.Length; k++)
        {
            for (var unit = 0; unit < predictions.Length; unit++)
            {
                predictions[unit] += coefficients[k] * Regressors[k, unit];
            }
        }

        for (var i = 0; i < units.Length; i++)
        {
            predictions[units[i]] = values[i];
        }
    }

    /// <summary>Each unit's variance given the sample, plus the cost of estimating the mean.</summary>
    public void UnitErrors(GeneralisedLeastSquares regression, Span<double> errors)
    {
        Covariance.ConditionalVariances(regression.Factor, errors);
        double[][] basis = [.. regression.Basis.Select(column => (double[])column.Clone())];
        Array.ForEach(basis, column => regression.Factor.WhitenTransposed(column));
        var explained = Covariance.Multiply(regression.Factor.Units, basis);
        var terms = new double[Regressors.Count];
        for (var unit = 0; unit < errors.Length; unit++)
        {
            for (var k = 0; k < terms.Length; k++)
            {
                terms[k] = Regressors[k, unit];
            }

            regression.Standardise(terms);
            for (var k = 0; k < terms.Length; k++)
            {
                var left = terms[k] - explained[k][unit];
                errors[unit] += left * left;
            }
        }

        foreach (var unit in regression.Factor.Units)
        {
            errors[unit] = 0;
        }
    }
}
