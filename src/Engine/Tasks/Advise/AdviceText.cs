using System.Globalization;
using Sampling.Engine.Analysis.Advising;
using Sampling.Engine.Analysis.Advising.Criteria;
using Sampling.Engine.Analysis.Advising.Racing;
using Sampling.Engine.Core.Results;

namespace Sampling.Engine.Tasks.Advise;

/// <summary>The advice in words.</summary>
internal sealed class AdviceText(Advice advice)
{
    private readonly AdviceRequest _request = advice.Request;
    private readonly Choice _choice = advice.Choice;
    private readonly int _size = advice.Ranking.Size;

    private bool HasOneTotal => advice.Contest.Criterion.Quantities.Count == 1;

    private string Subject
    {
        get
        {
            var columns = _request.Targets.Select(target => target.Column).Distinct().ToList();
            if (columns.Count == 0)
            {
                return "the total under the model";
            }

            var like = (_request.HasProxies, columns.Count) switch
            {
                (false, _) => "",
                (_, 1) => "a variable like ",
                _ => "variables like ",
            };
            return $"the {(HasOneTotal ? "total" : "totals")} of {like}{Prose.List(columns)}";
        }
    }

    public static string Percent(double share) => $"{Rounding.Significant(100 * share, 2)}%";

    public static string WholePercent(double share) => share.ToString("0%", CultureInfo.InvariantCulture);

    public string Answer()
    {
        var reason = _choice.Entrant.IsBaseline ? "No other clearly beats it." : $"{Why()} {Gain(_choice.Standing)}";
        return $"Use {Quoted(_choice.Standing)} with n = {Rounding.Count(_size)}, {Aim()}. {reason}";
    }

    public IEnumerable<string> Details()
    {
        string?[] paragraphs =
        [
            _request.HasProxies ? Closeness() : null,
            $"{Ties()}{Precision()}{Variance()}",
            _request.HasProxies ? Departures() : null,
            advice.Contest.Criterion.Single is null ? null : Outlooks(advice.Outlooks),
            advice.Purposive is { } purposive ? Purposive(purposive) : null,
            advice.Purposive is { Outlooks.Count: > 0 } outlooks ? Outlooks(outlooks.Outlooks) : null,
            Limits(),
        ];
        return paragraphs.OfType<string>().Where(paragraph => paragraph.Length > 0);
    }

    public string Method()
    {
        var measure = _request.HasProxies
            ? $"anticipated error (Isaki and Fuller 1982) for {Subject}, taking the least worst loss over {advice.Contest.Criterion.Cases} departures from the proxy"
            : $"mean squared error for {Subject}";
        return $"The design was chosen from {Rounding.Count(advice.Ranking.Standings.Count)} strategies by the {measure}, "
            + $"computed exactly or from up to {Rounding.Count(advice.Contest.Budget.Most)} simulated samples. "
            + $"The choice was {Methods.Name(_choice.Entrant.Design.Offer.Component)}, estimated by {Methods.Name(_choice.Entrant.Estimator.Component)}.";
    }

    private static string Quoted(Standing standing) => $"'{standing.Entrant.Name}'";

    private static string List(IReadOnlyList<Standing> standings) =>
        Prose.List(
            standings.Count <= 3
                ? standings.Select(Quoted)
                : [.. standings.Take(2).Select(Quoted), $"{standings.Count - 2} others"]
        );

    private static string Outlooks(IReadOnlyList<Outlook> outlooks)
    {
        static string Sentence(Outlook outlook)
        {
            var own = double.IsFinite(outlook.Relative)
                ? $"its relative MSE is {Rounding.Significant(outlook.Relative, 2)} and "
                : "";
            var rival = outlook.Better switch
            {
                null => "no close rival beats it",
                var (name, relative) when double.IsFinite(relative) =>
                    $"'{name}' does better, at {Rounding.Significant(relative, 2)}",
                var (name, _) => $"'{name}' does better",
            };
            return $"If the correlation is {outlook.Scenario.Name} ({outlook.Scenario.Meaning}), {own}{rival}.";
        }

        return outlooks.Count > 0
            ? string.Join(' ', outlooks.Select(Sentence))
            : "There is no correlation to make weaker or stronger.";
    }

    private static string Words(Likeness likeness) =>
        likeness switch
        {
            Likeness.Proxy => "a like proxy",
            Likeness.Place => "a place",
            Likeness.Row => "a part of the list",
            Likeness.Auxiliary => "like auxiliary values",
            _ => "a stratum",
        };

    private string Aim()
    {
        if (_request.N is not null)
        {
            return $"the {(_request.HasProxies ? "safest" : "best")} probability design for {Subject}";
        }

        var cvs = advice.Contest.Criterion.Quantities.Select(quantity => quantity.Cv!.Value).Distinct().ToList();
        var precision = cvs is [var cv]
            ? $"a coefficient of variation of {Rounding.Percent(cv)} or less"
            : "the precision asked for";
        return $"the least size found that gives {Subject} {precision}{Condition()}";
    }

    // The size rests on the closeness, so the sentence that gives one gives the other.
    private string Condition()
    {
        var closenesses = _request
            .Targets.Select(target => target.Proxy?.Closeness)
            .OfType<double>()
            .Distinct()
            .ToList();
        return closenesses switch
        {
            [] => "",
            [var only] => $", if the correlation with the proxy is {PrecisionTable.Closeness(only)}",
            _ => ", if each proxy is as close as expected",
        };
    }

    private string Why()
    {
        var merits = Merits.Of(_choice.Entrant, advice.Contest.StandIn.Frame);
        if (merits.Count > 0)
        {
            return merits is [var only]
                ? $"It wins because it {only}."
                : $"It wins because it {string.Join(", ", merits[..^1])}, and {merits[^1]}.";
        }

        return "It wins because its samples and weights mirror this population more closely than those of its rivals.";
    }

    private string Gain(Standing standing)
    {
        var row = standing.Row;
        if (double.IsNaN(row.RelativeMse))
        {
            return $"Its mean squared error is {Rounding.Significant(row.Mse)}.";
        }

        var relative =
            $"{Rounding.Significant(row.RelativeMse, 2)} times the mean squared error of simple random sampling";
        var opening =
            $"{(HasOneTotal ? "It" : "For the hardest total it")} {(_request.HasProxies ? "can be expected to have" : "has")} {relative}";
        var simple = (long)
            Math.Round(SizeSearch.SimpleSize(row.RelativeMse, _size, _request.Frame.Count, _request.ResponseRate));
        return simple > _request.Frame.Count
            ? $"{opening}, which could not match it at any size."
            : $"{opening}, which would need {Rounding.Count(simple)} units to match it{(simple > _size ? $": it saves {Rounding.Count(simple - _size)}" : "")}.";
    }

    private string Closeness()
    {
        static string Sentence(IGrouping<(ClosenessSource Source, double Closeness, int Pilot), AdviceTarget> targets)
        {
            var columns = Prose.List(targets.Select(target => target.Column).Distinct());
            var correlation =
                $"a correlation of {PrecisionTable.Closeness(targets.Key.Closeness)} between {columns} and what you will measure";
            return targets.Key.Source switch
            {
                ClosenessSource.Assumed =>
                    $"The precision assumes {correlation}, which is a guess: state `closeness`, or give a `pilot`.",
                ClosenessSource.Stated => $"The precision assumes {correlation}, as stated.",
                _ => $"The pilot's {Rounding.Count(targets.Key.Pilot)} units suggest {correlation}.",
            };
        }

        return string.Join(
            ' ',
            _request
                .Targets.GroupBy(target => (target.Proxy!.Source, target.Proxy.Closeness, target.Proxy.PilotSize))
                .Select(Sentence)
        );
    }

    private string Departures()
    {
        var criterion = (AnticipatedCriterion)advice.Contest.Criterion;
        var shared = string.Join(", or ", criterion.Likenesses.Select(Words));
        var simple =
            advice.Ranking.Baseline is { } baseline && baseline != _choice.Standing && baseline.Loss.Value > 0
                ? $", against {Rounding.Significant(baseline.Loss.Value, 2)} for simple random sampling"
                : "";
        return $"Strategies were judged on {criterion.Cases} ways in which the variable may depart from its proxy: by weak or strong noise, "
            + $"constant or growing with the size, and independent or shared by units with {shared}. In the worst of them the choice has "
            + $"{Rounding.Significant(Math.Max(1, _choice.Standing.Loss.Value), 3)} times the error of the best strategy there{simple}.";
    }

    private string Ties()
    {
        if (_choice.PassedOver is { } leader)
        {
            var coverage = advice.Intervals[leader.Entrant].Coverage;
            var fault = double.IsNaN(coverage)
                ? "it gives no intervals"
                : $"its intervals held the true value only {WholePercent(coverage)} of the time";
            return $"{Quoted(leader)} has a slightly smaller error, but {fault}. ";
        }

        return _choice.Ties.Count > 0 ? $"{Quoted(_choice.Standing)} ties with {List(_choice.Ties)}. " : "";
    }

    private string Precision()
    {
        var row = _choice.Standing.Row;
        var expected = advice.Promises.Where(promise => promise.IsExpected && !double.IsNaN(promise.Total)).ToList();
        var precision = "";
        if (PrecisionTable.HasScale(advice) && expected.MaxBy(promise => promise.Cv(promise.Middle)) is { } worst)
        {
            var response = _request.ResponseRate < 1 ? $" and {Rounding.Percent(_request.ResponseRate)} response" : "";
            var figure = Percent(worst.Cv(worst.Middle));
            precision =
                $"With it{response}, expect a coefficient of variation of {(HasOneTotal ? figure : $"at most {figure}, for {worst.Quantity.Name}")}. ";
        }

        var biasShare = row.Bias * row.Bias / row.Mse;
        return precision
            + (
                biasShare > 0.1 && Math.Abs(row.Bias) > NoticeableBias(row.Mse)
                    ? $"Bias makes up {WholePercent(biasShare)} of its mean squared error. "
                    : ""
            );
    }

    // Three standard errors of a simulated bias.
    private double NoticeableBias(double mse) =>
        _choice.Standing.Row.MseStandardError > 0 ? 3 * Math.Sqrt(mse / advice.Contest.Budget.Most) : 0;

    private string Variance()
    {
        var estimator = _choice.Intervals.Variance switch
        {
            null => "No installed variance estimator applies, so its estimates will have no standard errors.",
            { IsUnbiased: true } variance => $"It has an unbiased variance estimate, '{variance.Component.Id}'.",
            var variance =>
                $"It has no unbiased variance estimate, and uses the approximation '{variance.Component.Id}'.",
        };
        var coverage = _choice.Intervals.Coverage;
        return double.IsNaN(coverage)
            ? estimator
            : $"{estimator} Its 95% intervals held the true value {WholePercent(coverage)} of the time.";
    }

    private string Purposive(PurposiveAdvice purposive)
    {
        var (standing, ties) = (purposive.Choice.Standing, purposive.Choice.Ties);
        var rival = purposive.Ranking.Standings.FirstOrDefault(other => other.Entrant.Name == _choice.Entrant.Name);
        var isNoBetter = rival?.Loss.TiesWith(standing.Loss, purposive.Ranking.Indifference) == true;
        var relative = double.IsNaN(standing.Row.RelativeMse)
            ? $"a mean squared error of {Rounding.Significant(standing.Row.Mse)}"
            : $"{Rounding.Significant(standing.Row.RelativeMse, 2)} times the mean squared error of simple random sampling";
        return $"The best purposive design under the model is {Quoted(standing)}{(ties.Count > 0 ? $", tied with {List(ties)}" : "")}. It has {relative}. "
            + (isNoBetter ? "That is no better than the probability design. " : "")
            + "Its estimates and their errors rest on the model alone.";
    }

    private string Limits()
    {
        var standIn = advice.Contest.StandIn;
        string?[] sentences =
        [
            _request.OrderIsMeaningful
                ? null
                : "The rows were shuffled, so no design gains from their order: set `order: meaningful` if it is no accident.",
            standIn.IsThinned
                ? $"The frame was thinned to {Rounding.Count(standIn.Frame.Count)} units with a sample of {Rounding.Count(standIn.SizeFor(_size))}, and the errors scaled back, so they are approximate."
                : null,
            _request is { N: null, HasProxies: true } && _size <= SizeSearch.FewestWithProxies
                ? $"Fewer than {SizeSearch.FewestWithProxies} units are not advised, since they could not show how close the proxy is."
                : null,
            advice.ScannedFrom is { } least
                ? $"On a frame this large, systematic designs were tried only at sizes from {Rounding.Count(least)} up."
                : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }
}
