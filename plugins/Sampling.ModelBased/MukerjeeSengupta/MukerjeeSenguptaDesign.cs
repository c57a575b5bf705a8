using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>
/// The probability design that, with its own estimator, has the least expected variance of all linear design-unbiased
/// strategies.
/// </summary>
[Component("mukerjee-sengupta", Citation = "Mukerjee and Sengupta (1989)", Title = "the Mukerjee–Sengupta design")]
public sealed class MukerjeeSenguptaDesign(MukerjeeSenguptaDesign.Options options) : IDesign
{
    private const int MostUnits = 500,
        MostSampled = 100;
    private const double Steps = 6e9;

    /// <param name="Effort">Multiplies the work that the search for better samples may do.</param>
    /// <param name="StableTies">
    /// Whether ties are broken in the same way on every machine. Otherwise rounding breaks them.
    /// </param>
    public sealed record Options([Range(0.01, 10_000.0)] double Effort = 1, [Formerly("false")] bool StableTies = true);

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

        var traits = new SamplerTraits { FixedSize = size, Estimator = "mukerjee-sengupta" };
        if (context.IsValidating && !ColumnGeneration.IsQuick(count, size))
        {
            return new ListedSampler(count, EvenlySpaced(count, size)) { Traits = traits, Findings = "" };
        }

        var (design, search, bound) = Search(model, size, new(options.Effort * Steps, new(context)));
        var multipliers = SampleInverse.Multipliers(count, design) ?? throw RestrictedOptimum.Singular();
        var objective = Vectors.Sum(multipliers);
        var variance = Math.Max(0, objective - CovarianceMatrix.Of(model).TotalVariance);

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
            Traits = traits,
            Findings = Describe(variance, objective - bound),
            ProbabilityColumns = [OutputColumn.Numbers("lambda", count, unit => multipliers[unit])],
        };
    }

    /// <returns>The design, the search that found it, and a proven lower bound on the objective if there is one.</returns>
    private (List<(SampleInverse Sample, double Probability)> Design, ColumnGeneration Search, double? Bound) Search(
        Superpopulation model,
        int size,
        Budget budget
    )
    {
        var exact = options.StableTies ? ExactChain.Of(model) : model;
        var rounds = exact is null && RoundedModel.HasLikeUnits(model);
        var search = new ColumnGeneration(rounds ? RoundedModel.Of(model) : exact ?? model, size, budget)
        {
            IsChain = model.Correlation.As<IMarkovCorrelation>() is { Nugget: 0 },
            HasStableTies = rounds,
        };
        var design = search.Run();
        var bound = search.SkippedSingular ? null : search.LowerBound;
        return rounds
            ? (UnderModel(design, model), search, bound * RoundedModel.Scale(model))
            : (design, search, bound);
    }

    // A stand-in for the design, in which every unit can be drawn.
    private static IEnumerable<(Sample, double)> EvenlySpaced(int count, int size)
    {
        var units = EquallySpaced.Units(count, size);
        var shifts = (count / size) + 2;
        return Enumerable
            .Range(0, shifts)
            .Select(shift => (new Sample([.. units.Select(unit => (unit + shift) % count).Order()]), 1.0 / shifts));
    }

    // The probabilities are a design under any model, and its figures are those of the user's.
    private static List<(SampleInverse Sample, double Probability)> UnderModel(
        List<(SampleInverse Sample, double Probability)> design,
        Superpopulation model
    )
    {
        var covariance = CovarianceMatrix.Of(model);
        var kept = design
            .Select(entry => (Sample: new SampleInverse(covariance, entry.Sample.Units), entry.Probability))
            .Where(entry => !entry.Sample.IsSingular)
            .ToList();
        var total = kept.Sum(entry => entry.Probability);
        return kept.ConvertAll(entry => (entry.Sample, entry.Probability / total));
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
