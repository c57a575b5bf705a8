using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>The estimator whose error an optimal sample minimises.</summary>
public enum OptimalEstimator
{
    /// <summary>N times the sample mean.</summary>
    SampleMean,

    /// <summary>The best linear unbiased predictor.</summary>
    Blup,
}

/// <summary>How an optimal sample is sought.</summary>
public enum OptimalMethod
{
    /// <summary>Every sample if there are few enough, and otherwise the best of the other two methods.</summary>
    Auto,

    /// <summary>Minimise over positions that need not be whole, and round.</summary>
    Continuous,

    /// <summary>Swap units in and out.</summary>
    Exchange,

    /// <summary>Try every sample.</summary>
    Exhaustive,
}

/// <summary>The purposive sample with the least mean squared error under the model, on a line or in space.</summary>
[Component(
    "optimal",
    Variants = ["estimator: blup"],
    Citation = "Papageorgiou (2016)",
    Title = "a search for the purposive sample of least error"
)]
public sealed class OptimalDesign(OptimalDesign.Options options) : IDesign
{
    private const double CheapEnumeration = 1.5e8,
        LongestEnumeration = 2e10,
        ContinuousSteps = 2e9,
        Resolution = 1e-10;

    /// <param name="Estimator">The estimator whose error is minimised. It becomes the default for estimation.</param>
    /// <param name="Method">
    /// The search. By default, every sample is tried if there are few enough, and otherwise exchange starts from the
    /// continuous optimum.
    /// </param>
    /// <param name="Interpolant">The continuous method's curve through the correlations.</param>
    /// <param name="Starts">The number of starting points for the continuous method.</param>
    /// <param name="Effort">Multiplies the work that the continuous and exchange methods may do.</param>
    /// <param name="StableTies">
    /// Whether ties are broken in the same way on every machine. Otherwise rounding breaks them.
    /// </param>
    public sealed record Options(
        OptimalEstimator Estimator = OptimalEstimator.SampleMean,
        OptimalMethod Method = OptimalMethod.Auto,
        Interpolant Interpolant = Interpolant.Both,
        [Range(1, 100_000)] int Starts = 20,
        [Range(0.01, 10_000.0)] double Effort = 1,
        [Formerly("false")] bool StableTies = true
    );

    private bool ForBlup => options.Estimator == OptimalEstimator.Blup;

    public ISampler Prepare(DesignContext context)
    {
        var size = context.RequireSize();
        var exact = options.StableTies ? ExactChain.Of(context.RequireModel()) : context.RequireModel();
        var model = exact ?? context.RequireModel();
        context = context with { Model = model };
        var (criterion, error) = ForBlup ? BlupCriterion(model, size) : MeanCriterion(context, model, size);
        criterion.TieTolerance = exact is null ? Ties.OfMoves : 0;
        var totalVariance = CovarianceMatrix.Of(model).TotalVariance;
        var best = new BestSamples(error, 1e-14 * totalVariance);
        var estimator = ForBlup ? "blup" : "sample-mean";
        if (Search(context, criterion, best) is not { } method)
        {
            return new TiedSamples([EquallySpaced.Units(criterion.Count, size)], estimator);
        }

        if (best.Ties.Count == 0)
        {
            throw new NotApplicableException(
                "no sample was found that determines every term of the mean. Use more units or fewer terms."
            );
        }

        var isResolved = size == criterion.Count || best.Least > Resolution * totalVariance;
        if (!isResolved)
        {
            context.Diagnostics.Warn(
                "under this model the best samples predict the total almost exactly, and rounding error "
                    + "decides among them. Real data are seldom so smooth: give the model a nugget."
            );
        }
        else if (best.Ties.Count == BestSamples.MostTies && method == "exhaustive")
        {
            context.Diagnostics.Warn(
                "very many samples are equally good under this model, and 'optimal' picks among the first "
                    + $"{BestSamples.MostTies}. A probability design may cost nothing, and guards "
                    + "against a wrong model."
            );
        }

        foreach (var units in best.Ties.ToList())
        {
            best.Offer(TiedSamples.Mirror(units, criterion.Count));
        }

        var proven = method == "exhaustive" && isResolved;

        // The figures of one stratum would pass for those of the whole design.
        var figures = context.Frame.IsSubset ? IDiagnostics.None : context.Diagnostics;
        figures.Record("mse", best.Least);
        figures.Record("proven", proven);
        figures.Record("search", method);
        figures.Record("tied_samples", best.Ties.Count);
        return new TiedSamples(best.Ties, estimator) { Findings = Describe(estimator, best.Least, method, proven) };
    }

    private static string Describe(string estimator, double mse, string method, bool proven)
    {
        var error = FormattableString.Invariant(
            $"With '{estimator}', the root mean squared error of the total is {Math.Sqrt(mse):G5} under the model."
        );
        return proven
            ? $"{error} This is proven to be the least of any sample."
            : $"{error} This is the least that {method} search found, and is not proven to be the optimum.";
    }

    private static (Criterion, Func<int[], double>) BlupCriterion(Superpopulation model, int size)
    {
        var predictor = BestPredictor.Of(model);
        return (KrigingCriterion.OfTotal(predictor, size), Error);

        double Error(int[] units)
        {
            var factor = predictor.Covariance.Factor(units);
            try
            {
                return predictor.Covariance.ErrorVariance(units, predictor.Weights(new(factor, predictor.Regressors)));
            }
            catch (NotApplicableException)
            {
                // These units leave a coefficient undetermined, so they give no prediction.
                return double.PositiveInfinity;
            }
        }
    }

    private static (Criterion, Func<int[], double>) MeanCriterion(
        DesignContext context,
        Superpopulation model,
        int size
    )
    {
        var trend = new double[model.Frame.Count];
        foreach (var term in model.Terms.Where(term => term.Values.AsSpan().ContainsAnyExcept(term.Values[0])))
        {
            if (term.Coefficient is null)
            {
                context.Diagnostics.Warn(
                    $"the term '{term.Name}' of the mean has no coefficient, so 'optimal' leaves out the bias "
                        + "that it gives the sample mean. Give the coefficient, or use `estimator: blup`."
                );
            }

            var centre = Vectors.Sum(term.Values.AsSpan()) / trend.Length;
            Vectors.AddScaled(trend, term.Coefficient ?? 0, [.. term.Values.Select(value => value - centre)]);
        }

        var criterion = new MeanCriterion(CovarianceMatrix.Of(model), size, trend);
        return (criterion, criterion.Error);
    }

    /// <returns>The method that was used; null if the config is only being validated, and the search is long.</returns>
    private string? Search(DesignContext context, Criterion criterion, BestSamples best)
    {
        var count = criterion.Count;
        var size = criterion.Size;
        var method = options.Method;
        var problem = FormattableString.Invariant($"N = {count:N0} and n = {size:N0}");
        if (size == count)
        {
            best.Offer([.. Enumerable.Range(0, count)]);
            return "exhaustive";
        }

        if (
            method == OptimalMethod.Exhaustive
            || (method == OptimalMethod.Auto && criterion.EnumerationCost <= CheapEnumeration)
        )
        {
            if (criterion.EnumerationCost > LongestEnumeration)
            {
                throw new NotApplicableException(
                    $"{problem} give too many samples to try them all: the limit is 20 billion steps. "
                        + "Use `method: exchange`, or leave `method` out."
                );
            }

            if (context.IsValidating && criterion.EnumerationCost > CheapEnumeration)
            {
                return null;
            }

            criterion.Enumerate(
                (units, _) =>
                {
                    best.Offer([.. units]);
                    return best.Threshold;
                },
                new(context)
            );
            return "exhaustive";
        }

        var lags =
            method != OptimalMethod.Exchange && size <= ContinuousSearch.MostUnits
                ? ContinuousSearch.LagsOf(context.RequireModel())
                : null;
        var exchanges = method != OptimalMethod.Continuous && ExchangeSearch.IsWithinLimit(criterion);
        if (lags is null && !exchanges)
        {
            throw new NotApplicableException(
                method == OptimalMethod.Continuous
                    ? "the continuous method needs an unbroken series with one mean, one variance and a "
                        + $"correlation by lag, and n of at most {ContinuousSearch.MostUnits}. "
                        + "Use `method: exchange`."
                    : $"{problem} are past the exchange method's limit of {ExchangeSearch.Limit}. "
                        + $"Along a list use `method: continuous` (n up to {ContinuousSearch.MostUnits}) or "
                        + "'equally-spaced'; in space use 'scps'."
            );
        }

        if (context.IsValidating)
        {
            return null;
        }

        if (lags is not null)
        {
            var budget = new Budget(options.Effort * ContinuousSteps, new(context));
            new ContinuousSearch(lags, size, ForBlup, best, budget)
            {
                RoundingMargin = criterion.TieTolerance > 0 ? 1e-6 : 0,
            }.Run(options.Interpolant, options.Starts);
        }

        if (exchanges)
        {
            var alongLine = context.Frame.Coordinates is not { Columns.Count: > 1 };
            new ExchangeSearch(criterion, best, alongLine, options.Effort, new(context)).Run();
        }

        if (lags is null)
        {
            return "exchange";
        }

        return exchanges ? "continuous and exchange" : "continuous";
    }
}
