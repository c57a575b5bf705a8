using Sampling.Engine.Analysis.Comparison.Trials;

namespace Sampling.Engine.Analysis.Comparison;

/// <summary>How one strategy fares at one sample size. A figure that was not measured is NaN.</summary>
/// <param name="Strategy">The strategy's name.</param>
/// <param name="Size">The sample size asked for, or null if the design decided it.</param>
/// <param name="Method"><see cref="Exact"/>, <see cref="Simulated"/> or <see cref="NotApplicable"/>.</param>
/// <param name="Note">Why the strategy does not apply, or what to know about its figures.</param>
internal sealed record ComparisonRow(string Strategy, int? Size, string Method, string Note)
{
    /// <summary>The method of a row whose mean squared error has no Monte Carlo error.</summary>
    public const string Exact = "exact";

    /// <summary>The method of a row whose mean squared error was simulated.</summary>
    public const string Simulated = "simulated";

    /// <summary>The method of a row without figures.</summary>
    public const string NotApplicable = "not-applicable";

    /// <summary>The mean squared error.</summary>
    public double Mse { get; init; } = double.NaN;

    /// <summary>Its Monte Carlo standard error; zero if it is exact.</summary>
    public double MseStandardError { get; init; } = double.NaN;

    /// <summary>The expected error.</summary>
    public double Bias { get; init; } = double.NaN;

    /// <summary>The mean squared error over that of the baseline at the same size.</summary>
    public double RelativeMse { get; init; } = double.NaN;

    /// <summary>The share of estimates whose interval holds the true value.</summary>
    public double Coverage { get; init; } = double.NaN;

    /// <summary>The share of estimates that carry a caution.</summary>
    public double Cautioned { get; init; } = double.NaN;

    /// <summary>The share of estimates whose interval misses, with no caution.</summary>
    public double SilentMiss { get; init; } = double.NaN;

    /// <summary>The root of the mean estimated variance, over the true root mean squared error.</summary>
    public double SeRatio { get; init; } = double.NaN;

    /// <summary>The mean width of the intervals.</summary>
    public double IntervalWidth { get; init; } = double.NaN;

    /// <summary>The mean Voronoi balance.</summary>
    public double SpatialBalance { get; init; } = double.NaN;

    /// <summary>The mean number of rows in a sample.</summary>
    public double MeanSize { get; init; } = double.NaN;

    /// <summary>The mean over all units of the mean squared error in predicting each.</summary>
    public double IndividualMse { get; init; } = double.NaN;

    /// <summary>The coefficient of variation of those errors.</summary>
    public double IndividualCv { get; init; } = double.NaN;

    /// <summary>The share of samples that gave no estimate, which the other figures leave out.</summary>
    public double FailedShare { get; init; }

    /// <summary>The analysis of variance of a known variable, for a design that offers one.</summary>
    public IntraclassAnalysis? Intraclass { get; init; }

    /// <summary>
    /// Whether the two errors are within two Monte Carlo standard errors of each other, or equal but for rounding.
    /// </summary>
    public bool TiesWith(ComparisonRow other) =>
        Math.Abs(Mse - other.Mse) <= (2 * double.Hypot(MseStandardError, other.MseStandardError)) + (1e-9 * Mse);

    public static IReadOnlyList<ComparisonRow> Of(
        IReadOnlyList<Trial> trials,
        Replicates replicates,
        Statistic statistic,
        string? baseline
    )
    {
        ComparisonRow[] rows = [.. trials.Select(trial => Of(trial, replicates, statistic))];
        var baselines = rows.Where(row => row.Strategy == (baseline ?? rows[0].Strategy))
            .ToLookup(row => row.Size, row => row.Mse);
        return
        [
            .. rows.Select(row =>
                baselines[row.Size].FirstOrDefault() is > 0 and var mse ? row with { RelativeMse = row.Mse / mse } : row
            ),
        ];
    }

    private static ComparisonRow Of(Trial trial, Replicates replicates, Statistic statistic)
    {
        var plan = trial.Plan!;
        Tally From(Source source) =>
            source == Source.None
                ? new()
                : trial.Merged(
                    source switch
                    {
                        Source.Support => Pass.Support,
                        Source.Moments => Pass.Moments,
                        _ => Pass.Simulation,
                    },
                    replicates
                );
        Tally errors = From(plan.Error),
            intervals = From(plan.Coverage),
            individual = trial.Merged(Pass.Individual, replicates);
        if (errors.SquaredError.Weight == 0)
        {
            return new(trial.Name, trial.Size, NotApplicable, errors.NoEstimate.Reason ?? string.Join(" ", plan.Notes));
        }

        var simulated = plan.Error == Source.Simulation;
        var hasIntervals = intervals.NoInterval.Weight < intervals.Covered.Weight * (1 - 1e-12);
        var failedShare = errors.NoEstimate.Weight / (errors.NoEstimate.Weight + errors.SquaredError.Weight);
        var balance = From(plan.Balance).Balance;
        string?[] notes =
        [
            Simulation(
                "coverage",
                !simulated && plan.Coverage == Source.Simulation && hasIntervals,
                intervals.Covered.Weight
            ),
            Simulation(
                "spatial balance",
                plan.Balance == Source.Simulation
                    && (!simulated || TrialPlan.MostBalanced(plan.Units) < replicates.Main),
                balance.Weight
            ),
            Simulation(
                "individual errors",
                plan.Individual == Source.Simulation && individual.Individual.Weight > 0,
                replicates.Side
            ),
            individual.NoEstimate.Reason is { } cause && individual.Individual.Weight == 0
                ? $"no individual errors: {cause}"
                : null,
            failedShare > 0
                ? $"{Percent(failedShare)} of samples give no estimate, and are left out: {errors.NoEstimate.Reason}"
                : null,
            intervals.NoInterval.Reason is not { } reason ? null
            : hasIntervals
                ? $"{Percent(intervals.NoInterval.Weight / intervals.Covered.Weight)} of estimates have no interval, and count as misses: {reason}"
            : $"no coverage: {reason}",
            .. plan.Notes,
        ];
        double divisor = statistic == Statistic.Mean ? plan.Units : 1,
            mse = errors.SquaredError.Mean(),
            bias = errors.Error.Mean();
        return new(
            trial.Name,
            trial.Size,
            simulated ? Simulated : Exact,
            string.Join("; ", notes.OfType<string>().Select(note => note.TrimEnd('.')))
        )
        {
            Mse = mse / (divisor * divisor),
            MseStandardError = simulated
                ? errors.SquaredError.Deviation() / Math.Sqrt(errors.SquaredError.Weight) / (divisor * divisor)
                : 0,
            Bias = Math.Abs(bias) <= 1e-11 * Math.Sqrt(mse) ? 0 : bias / divisor,
            Coverage = hasIntervals ? intervals.Covered.Mean() : double.NaN,
            Cautioned = intervals.Cautioned.Mean(),
            SilentMiss = intervals.SilentMiss.Mean(),
            SeRatio = mse > 0 ? Math.Sqrt(intervals.Variance.Mean() / mse) : double.NaN,
            IntervalWidth = intervals.Width.Mean() / divisor,
            SpatialBalance = balance.Mean(),
            MeanSize = plan.MeanSize ?? errors.Size.Mean(),
            IndividualMse = individual.Individual.Mean(),
            IndividualCv = individual.Individual.Deviation() / individual.Individual.Mean(),
            FailedShare = failedShare,
            Intraclass = plan.Intraclass,
        };
    }

    private static string? Simulation(string figure, bool worthSaying, double samples) =>
        worthSaying ? FormattableString.Invariant($"{figure} simulated from {samples} samples") : null;

    private static string Percent(double share) => FormattableString.Invariant($"{100 * share:G3}%");
}
