using Sampling.Engine.Analysis.Advising;
using Sampling.Engine.Analysis.Advising.Racing;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Advise;

/// <summary>Why the stated gain may not carry over to the survey.</summary>
internal sealed class AdviceCautions(Advice advice, StudyRun run)
{
    private readonly Entrant _chosen = advice.Choice.Entrant;

    public IEnumerable<string> All() =>
        [
            .. advice
                .Ranking.Refusals.Where(refusal => refusal.IsFault)
                .Select(fault => $"'{fault.Name}' is left out, since {fault.Reason}"),
            .. new[]
            {
                Flattered(),
                PoorIntervals(),
                MissedTargets(),
                LostDomains(),
                BuiltFromModel(),
            }.OfType<string>(),
            .. advice.Request.Targets.Select(AboutColumn).OfType<string>(),
            .. _chosen.Design.Warnings.Select(warning => $"'{_chosen.Name}': {warning}"),
        ];

    private static bool IsMonotone(ImmutableArray<double> values) =>
        values.Length > 7
        && values[0] != values[^1]
        && values
            .Zip(values.Skip(1))
            .All(pair => values[0] < values[^1] ? pair.First <= pair.Second : pair.First >= pair.Second);

    private string? Flattered()
    {
        var own = advice.Choice.Standing.Loss.Value;
        return
            advice.Ranking.Standings.FirstOrDefault(standing =>
                standing.UnrankedReason is not null && standing.Loss.Value < 0.98 * own
            )
                is { } flattered
            ? $"'{flattered.Entrant.Name}' has a smaller error here, {Rounding.Significant(flattered.Loss.Value / own, 2)} times that of the "
                + $"choice, but is not ranked: {flattered.UnrankedReason}."
            : null;
    }

    private string? PoorIntervals() =>
        advice.Choice.Intervals is { ArePoor: true, Coverage: >= 0 }
            ? $"the intervals of '{_chosen.Name}' miss the true value far more often than they claim, and no close rival's are sound. "
                + "A larger sample is safer."
            : null;

    private string? MissedTargets()
    {
        var missed = advice
            .Promises.Where(promise =>
                promise.IsExpected && promise.Cv(promise.Middle) > promise.Quantity.Cv * (1 + 1e-9)
            )
            .ToList();
        return missed.MaxBy(promise => promise.Cv(promise.Middle) / promise.Quantity.Cv) is { } worst
            ? $"n = {Rounding.Count(advice.Ranking.Size)} misses the precision asked for {worst.Quantity.Name} "
                + $"({AdviceText.Percent(worst.Cv(worst.Middle))} against {Rounding.Percent(worst.Quantity.Cv!.Value)})"
                + $"{(missed.Count > 1 ? $", and for {missed.Count - 1} more" : "")}. Leave `n` out to find a size that will do."
            : null;
    }

    private string? LostDomains() =>
        advice.Contest.StandIn.StarvesDomains
            ? "thinning the frame left some domains with very few units or none, so their precision is a rough guess or missing. Raise `thin-to`."
            : null;

    private string? BuiltFromModel()
    {
        var terms = advice.Request.Targets.Count == 0 ? run.Model!.Terms : [];
        return
            terms.FirstOrDefault(term => _chosen.Design.Offer.Uses(term.Name) || _chosen.Estimator.Uses(term.Name))
                is { } used
            ? $"'{_chosen.Name}' is built from {used.Name}, a term of the very model that it is judged under. "
                + "Its gain holds only as far as that model does."
            : null;
    }

    private string? AboutColumn(AdviceTarget target)
    {
        var values = run.Frame.Numbers(target.Column);
        if (target.Proxy is not null)
        {
            return values.Length > 1 && !values.AsSpan().ContainsAnyExcept(values[0])
                ? $"{target.Column} has the same value for every unit, so it says nothing of the variable, and the precision stated is a guess."
                : null;
        }

        bool Names(IReadOnlyList<string>? columns) =>
            columns?.Contains(target.Column, StringComparer.OrdinalIgnoreCase) == true;
        var isSorted = IsMonotone(values) || (run.Options.Frame is null && Names(run.Study.Get<FrameSection>()?.Sort));
        return (isSorted && advice.Request.OrderIsMeaningful) || Names(run.Frame.Coordinates?.Columns)
            ? $"the units are ordered or placed by {target.Column}, the very column that the designs are judged on. "
                + "That flatters every design that spreads its sample. Judge on another column, or under a model."
            : null;
    }
}
