using System.Globalization;
using Sampling.Engine.Analysis.Advising;
using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Results;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Advise;

/// <summary>The advice in words.</summary>
internal sealed class AdviceText(Advice advice, StudyRun run)
{
    private const double PoorCoverage = 0.88;

    private readonly Choice _choice = advice.Probability;
    private readonly int _size = advice.Ranking.Size;

    private string Subject =>
        advice.Population.Variable is { } variable ? $"the total of {variable}" : "the total under the model";

    public string Answer() =>
        $"Use {Quoted(_choice.Standing)} with n = {Rounding.Count(_size)}"
        + (
            advice.Cv is { } cv
                ? $", the least size found that gives {Subject} a coefficient of variation of "
                    + $"{Rounding.Percent(cv)} or less. "
                : $", the best probability design for {Subject}. "
        )
        + (_choice.Entrant.Name == StandardIds.SimpleDesign ? "No other clearly beats it." : Gain(_choice.Standing));

    public IEnumerable<string> Details()
    {
        yield return (_choice.Ties.Count > 0 ? $"{Quoted(_choice.Standing)} ties with {List(_choice.Ties)}. " : "")
            + Precision()
            + Variance();
        yield return Outlooks(_choice);
        if (advice.Purposive is { } purposive)
        {
            var rival = (advice.UnderModel ?? advice.Ranking).Standings.FirstOrDefault(standing =>
                standing.Entrant.Name == _choice.Entrant.Name
            );
            yield return "The best purposive design under the model is "
                + $"{Quoted(purposive.Standing)}{(purposive.Ties.Count > 0 ? $", tied with {List(purposive.Ties)}" : "")}. {Gain(purposive.Standing)} "
                + (
                    rival is null ? ""
                    : purposive.Standing.Row.Mse < rival.Row.Mse && !purposive.Standing.Row.TiesWith(rival.Row) ? ""
                    : "That is no better than the probability design. "
                )
                + $"Its estimates and their errors rest on the model alone.";
            if (purposive.Outlooks.Count > 0)
            {
                yield return Outlooks(purposive);
            }
        }

        if (advice.ScannedFrom is { } least)
        {
            yield return "On a frame this large, systematic designs were tried only at sizes from "
                + $"{Rounding.Count(least)} up.";
        }
    }

    /// <summary>Why the stated gain may not carry over to the survey.</summary>
    public IEnumerable<string> Cautions()
    {
        var standings = advice.Ranking.Standings;
        if (
            standings.FirstOrDefault(standing =>
                standing.Entrant.UnrankedReason is not null && standing.Row.Mse < 0.98 * _choice.Standing.Row.Mse
            ) is
            { } flattered
        )
        {
            yield return $"{Quoted(flattered)} has a smaller error here, "
                + $"{Rounding.Significant(flattered.Row.Mse / _choice.Standing.Row.Mse, 2)} times that of the "
                + $"choice, but is not ranked: {flattered.Entrant.UnrankedReason}.";
        }

        if (advice.Finalists.GetValueOrDefault(_choice.Entrant.Name)?.Coverage < PoorCoverage)
        {
            yield return $"the intervals of {Quoted(_choice.Standing)} miss the true value far more often than they "
                + "claim. A larger sample, or a rival with better coverage, is safer.";
        }

        if (advice.Population.Variable is { } variable)
        {
            var sorted =
                run.Options.Frame is null
                && run.Study.Get<FrameSection>()?.Sort?.Contains(variable, StringComparer.OrdinalIgnoreCase) == true;
            if (
                sorted
                || IsMonotone(advice.Population.Means)
                || run.Frame.Coordinates?.Columns.Contains(variable, StringComparer.OrdinalIgnoreCase) == true
            )
            {
                yield return $"the units are ordered or placed by {variable}, the very column that the designs are "
                    + "judged on. That flatters every design that spreads its sample. "
                    + "Judge on another column, or under a model.";
            }
        }
        else if (
            run.Model!.Terms.FirstOrDefault(term =>
                _choice.Entrant.Design.Uses(term.Name) || _choice.Entrant.Estimator.Uses(term.Name)
            ) is
            { } term
        )
        {
            yield return $"{Quoted(_choice.Standing)} is built from {term.Name}, a term of the very model that it is "
                + "judged under. Its gain holds only as far as that model does.";
        }
    }

    public string Method() =>
        $"The design was chosen from {advice.Ranking.Standings.Count} strategies by the mean squared error for "
        + $"{Subject}, computed exactly or from up to {Rounding.Count(advice.Replicates)} simulated samples. "
        + $"The choice was {Methods.Name(_choice.Entrant.Design.Component)}, estimated by "
        + $"{Methods.Name(_choice.Entrant.Estimator.Component)}.";

    private static string Quoted(Standing standing) => $"'{standing.Entrant.Name}'";

    private static string List(IReadOnlyList<Standing> standings) =>
        Prose.List(
            standings.Count <= 3
                ? standings.Select(Quoted)
                : [.. standings.Take(2).Select(Quoted), $"{standings.Count - 2} others"]
        );

    private static string Relative(ComparisonRow row) =>
        $"{Rounding.Significant(row.RelativeMse, 2)} times the mean squared error of simple random sampling";

    private static bool IsMonotone(ImmutableArray<double> values) =>
        values.Length > 7
        && values[0] != values[^1]
        && values
            .Zip(values.Skip(1))
            .All(pair => values[0] < values[^1] ? pair.First <= pair.Second : pair.First >= pair.Second);

    private static string Outlooks(Choice choice)
    {
        static string Sentence(Outlook outlook) =>
            $"If the correlation is {outlook.Scenario.Name} ({outlook.Scenario.Meaning}), "
            + (
                double.IsFinite(outlook.Relative)
                    ? $"its relative MSE is {Rounding.Significant(outlook.Relative, 2)} and "
                    : ""
            )
            + (
                outlook.Better is { } better
                    ? $"'{better.Strategy}' does "
                        + $"better{(double.IsFinite(better.RelativeMse) ? $", at {Rounding.Significant(better.RelativeMse, 2)}" : "")}."
                    : "no close rival beats it."
            );
        return choice.Outlooks.Count > 0
            ? string.Join(' ', choice.Outlooks.Select(Sentence))
            : "There is no correlation to make weaker or stronger.";
    }

    private string Gain(Standing standing)
    {
        if (double.IsNaN(standing.Row.RelativeMse))
        {
            return $"Its mean squared error is {Rounding.Significant(standing.Row.Mse)}.";
        }

        var simple = (long)Math.Round(SizeSearch.SimpleSize(standing.Row.RelativeMse, 1, _size, run.Frame.Count));
        return $"It has {Relative(standing.Row)}, which would need {Rounding.Count(simple)} units to match "
            + $"it{(simple > _size ? $": it saves {Rounding.Count(simple - _size)}" : "")}.";
    }

    private string Precision()
    {
        var (row, population) = (_choice.Standing.Row, advice.Population);
        var hasScale =
            population.Total != 0
            && (population.IsKnown || (population.Model!.HasScale && !population.UnstatedTerms.Any()));
        return (
                hasScale
                    ? "With it, expect a coefficient of variation of "
                        + $"{Rounding.Significant(100 * Math.Sqrt(row.Mse) / Math.Abs(population.Total), 2)}%. "
                    : ""
            )
            + (
                row.Bias * row.Bias > 0.1 * row.Mse
                    ? $"Bias makes up {row.Bias * row.Bias / row.Mse * 100:0}% of its mean squared error. "
                    : ""
            );
    }

    private string Variance()
    {
        var coverage = advice.Finalists.GetValueOrDefault(_choice.Entrant.Name)?.Coverage ?? double.NaN;
        return _choice.Variance switch
            {
                null => "No installed variance estimator applies, so its estimates will have no standard errors.",
                { IsUnbiased: true } variance => $"It has an unbiased variance estimate, '{variance.Component.Id}'.",
                var variance =>
                    $"It has no unbiased variance estimate, and uses the approximation '{variance.Component.Id}'.",
            }
            + (
                double.IsNaN(coverage)
                    ? ""
                    : " Its 95% intervals held the true value "
                        + $"{coverage.ToString("0%", CultureInfo.InvariantCulture)} of the time."
            );
    }
}
