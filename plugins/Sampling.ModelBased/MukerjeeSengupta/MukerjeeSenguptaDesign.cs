using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>
/// The probability design that, with its own estimator, has the least expected variance of all linear design-unbiased
/// strategies.
/// </summary>
[Component("mukerjee-sengupta", Citation = "Mukerjee and Sengupta (1989)")]
public sealed class MukerjeeSenguptaDesign(MukerjeeSenguptaDesign.Options options) : IDesign
{
    private const int MostUnits = 500,
        MostSampled = 100;
    private const double Steps = 6e9;

    /// <param name="Effort">Multiplies the work that the search for better samples may do.</param>
    public sealed record Options([Range(0.01, 10_000.0)] double Effort = 1);

    public ISampler Prepare(DesignContext context)
    {
        var count = context.Frame.Count;
        var size = context.RequireSize();
        var model = context.RequireModel();
        if (count > MostUnits || size > MostSampled)
        {
            throw new NotApplicableException(
                $"'mukerjee-sengupta' takes at most N = {MostUnits} and n = {MostSampled}, not {count} and "
                    + $"{size}. Use it within strata, or use 'scps' for a probability sample or "
                    + "'optimal' for a purposive one."
            );
        }

        var budget = new Budget(options.Effort * Steps, context.Cancellation);
        var search = new ColumnGeneration(model, size, budget, context.Cancellation);
        var design = search.Run();
        var multipliers = SampleInverse.Multipliers(count, design) ?? throw RestrictedOptimum.Singular();
        var objective = Vectors.Sum(multipliers);
        var variance = Math.Max(0, objective - CovarianceMatrix.Of(model).TotalVariance);
        var bound = search.SkippedSingular ? null : search.LowerBound;

        // The figures of one stratum would pass for those of the whole design.
        var figures = context.Frame.IsSubset ? IDiagnostics.None : context.Diagnostics;
        figures.Record("objective", objective);
        figures.Record("expected_variance_of_total", variance);
        if (bound is not null)
        {
            figures.Record("lower_bound", Math.Min(bound.Value, objective));
        }

        if (search.SkippedSingular)
        {
            context.Diagnostics.Warn(
                "'mukerjee-sengupta' left out samples whose covariance is nearly singular. "
                    + "The design is valid and unbiased, but may be short of the optimum. Give the model a nugget."
            );
        }

        if (!search.Settled && !(bound >= objective * (1 - 1e-6)))
        {
            context.Diagnostics.Warn(
                "'mukerjee-sengupta' was still finding better samples when its work ran out. "
                    + "The design is valid and unbiased, but may be short of the optimum. "
                    + "Raise `effort` to search further."
            );
        }

        return new ListedSampler(count, design.Select(entry => (new Sample(entry.Sample.Units), entry.Probability)))
        {
            Traits = new() { FixedSize = size, Estimator = "mukerjee-sengupta" },
            Findings = Describe(variance, objective - bound),
            ProbabilityColumns = [OutputColumn.Numbers("lambda", count, unit => multipliers[unit])],
        };
    }

    private static string Describe(double variance, double? optimalityGap)
    {
        var found = FormattableString.Invariant(
            $"With its own estimator, the expected variance of the total is {variance:G6}."
        );
        if (optimalityGap is not { } gap)
        {
            return $"{found} No lower bound is proven.";
        }

        var least = Math.Max(0, variance - Math.Max(0, gap));
        return FormattableString.Invariant($"{found} No linear unbiased strategy can get below {least:G6}.");
    }
}
