using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Core.Results;
using Sampling.Engine.Tasks.Estimate;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>One row of <c>estimates.csv</c>. What could not be estimated is NaN.</summary>
internal sealed record EstimateRow(Variable Variable, string Domain, bool IsMean, int Count)
{
    public double Estimate { get; init; } = double.NaN;

    public double StandardError { get; init; } = double.NaN;

    public double Lower { get; init; } = double.NaN;

    public double Upper { get; init; } = double.NaN;

    public double DegreesOfFreedom { get; init; } = double.NaN;

    public double DesignEffect { get; init; } = double.NaN;

    public string Statistic => IsMean ? "mean" : "total";

    public string Show(double value) => Rounding.Beside(value, StandardError);
}

/// <summary>Estimates the total and the mean of one variable in any domain.</summary>
internal sealed class DomainEstimates(
    Variable variable,
    Respondents respondents,
    int population,
    ConfidenceLevel level,
    IDiagnostics diagnostics
)
{
    private readonly Sample _sample = respondents.Sample;
    private readonly double[] _values = Array.ConvertAll(respondents.Rows, row => variable.Values[row]);

    public (EstimateRow Total, EstimateRow Mean) In(Domain domain)
    {
        var inside = Array.ConvertAll(respondents.Rows, row => domain.Holds(row) ? 1.0 : 0);
        var total = new EstimateRow(variable, domain.Label, IsMean: false, (int)inside.Sum());
        var mean = total with { IsMean = true };
        var predictor = domain.IsWhole ? null : respondents.Estimator.As<IDomainEstimator>();
        if (!domain.IsWhole && domain.Units is null && (predictor is not null || respondents.Variance.IsModelBased))
        {
            throw new InputException(
                "a model predicts a domain unit by unit, so every column under `by` must be in the frame."
            );
        }

        if (total.Count == 0 && !domain.IsWhole && predictor is null)
        {
            return (total, mean);
        }

        var zeroed = Within(inside, 0);
        var point = predictor?.Estimate(_sample, _values, domain.Units!.Value)
            ?? respondents.Estimator.Estimate(_sample, zeroed);
        total = Complete(total, point with { Values = _values.Freeze(), Domain = domain.Units }, zeroed);

        // Proportions are shares of the estimated size even in the whole frame, so that they sum to 1.
        if (respondents.Variance.IsModelBased || predictor is not null || (domain.IsWhole && variable.Level is null))
        {
            mean = Over(total, domain.Units?.Length ?? population);
        }
        else if (respondents.Estimator.Estimate(_sample, inside).Total is > 0 and var size)
        {
            // One value has no residual. Saying so outright keeps rounding from passing for a standard error.
            var residuals =
                _values.Where((_, row) => inside[row] > 0).Distinct().Count() > 1
                    ? Within(inside, point.Total / size)
                    : new double[inside.Length];
            mean = Over(
                Complete(
                    mean,
                    respondents.Estimator.Estimate(_sample, residuals) with
                    {
                        Total = point.Total,
                    },
                    residuals
                ),
                size
            );
        }

        return (Interval(total), Interval(mean));
    }

    private static EstimateRow Over(EstimateRow row, double size) =>
        row with
        {
            IsMean = true,
            Estimate = row.Estimate / size,
            StandardError = row.StandardError / size,
        };

    private double[] Within(double[] inside, double centre) =>
        [.. _values.Select((value, row) => inside[row] * (value - centre))];

    private EstimateRow Complete(EstimateRow row, PointEstimate point, double[] linearised)
    {
        row = row with { Estimate = point.Total };
        try
        {
            var (variance, freedom) = respondents.Variance.Estimate(_sample, point);
            if (variance < 0)
            {
                diagnostics.Warn(
                    $"a variance estimate for '{variable.Name}' is negative, as an unbiased one can be, so its standard error is left empty. Name another `variance`."
                );
            }

            return row with
            {
                StandardError = Math.Sqrt(variance),
                DegreesOfFreedom = freedom,
                DesignEffect = DesignEffect(variance, linearised),
            };
        }
        catch (NotApplicableException refusal)
        {
            diagnostics.Warn($"standard errors are left empty, since {refusal.Message}");
            return row;
        }
    }

    /// <summary>
    /// The variance over that of a simple random sample of as many units, which the weighted sample estimates (Kish
    /// 1965).
    /// </summary>
    private double DesignEffect(double variance, double[] values)
    {
        if (respondents.Variance.IsModelBased || respondents.Counts is not { } counts || values.Length < 2)
        {
            return double.NaN;
        }

        var weights = Array.ConvertAll(_sample.Take(counts), count => 1 / count);
        double size = values.Length,
            weight = weights.Sum(),
            mean = values.Select((value, row) => weights[row] * value).Sum() / weight;
        var spread =
            values.Select((value, row) => weights[row] * (value - mean) * (value - mean)).Sum()
            / weight
            * size
            / (size - 1);
        var simple = population * (population - size) * spread / size;
        return simple > 0 && variance >= 0 && values.Distinct().Count() > 1 ? variance / simple : double.NaN;
    }

    private EstimateRow Interval(EstimateRow row)
    {
        if (double.IsNaN(row.StandardError))
        {
            return row;
        }

        // Infinite degrees of freedom mark a variance that is known, as in a census. Otherwise these zeros are an
        // accident of the sample.
        var (isShare, isCount) = (variable.Level is not null && row.IsMean, variable.Level is not null && !row.IsMean);
        if (
            row.StandardError == 0
            && double.IsFinite(row.DegreesOfFreedom)
            && (variable.Level is not null || (row.Count == 1 && row.IsMean))
        )
        {
            diagnostics.Warn(
                variable.Level is null
                    ? "a domain with one sampled unit shows no variation, so its mean has a standard error of 0 that means nothing, and no interval."
                    : $"some proportions of '{variable.Column}' show no variation in the sample, so they have a standard error of 0 and no interval."
            );
            return row;
        }

        var half = level.HalfWidth(new(row.StandardError * row.StandardError, row.DegreesOfFreedom));
        if (isShare && row.Estimate is > 0 and < 1 and var share)
        {
            // The interval of the log odds stays between 0 and 1.
            var factor = Math.Exp(half / (share * (1 - share)));
            return row with
            {
                Lower = share / (share + ((1 - share) * factor)),
                Upper = share / (share + ((1 - share) / factor)),
            };
        }

        return row with
        {
            Lower = isCount && row.Estimate >= 0 ? Math.Max(0, row.Estimate - half) : row.Estimate - half,
            Upper = row.Estimate + half,
        };
    }
}
