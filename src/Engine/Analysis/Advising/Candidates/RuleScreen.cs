using System.Text.Json.Nodes;
using Sampling.Engine.Analysis.Advising.Criteria;

namespace Sampling.Engine.Analysis.Advising.Candidates;

/// <summary>Picks by a closed form the few probability rules that every design is then tried with.</summary>
internal static class RuleScreen
{
    private const int MostCompromises = 2,
        MostPlain = 2;

    // A rule that is best in one case is worth trying only if it is this much better there than those already kept.
    private const double WorthTrying = 1.03;

    /// <summary>The rules with the least worst loss, the best for each case, and plain pps. The first is the safest.</summary>
    public static List<Offer<IProbabilityRule>> Best(
        IReadOnlyList<Offer<IProbabilityRule>> rules,
        Criterion criterion,
        DesignContext context,
        AdviceRequest request
    )
    {
        var usable = Usable(rules, context);
        var rate = request.ResponseRate;
        var losses = usable.ToDictionary(entry => entry.Rule, entry => criterion.Screen(entry.Probabilities, rate));
        var equal = criterion.Screen(
            [.. Enumerable.Repeat((double)context.Size!.Value / context.Frame.Count, context.Frame.Count)],
            rate
        );

        // A rule that is built from the very column that it is judged on must not crowd out the others.
        var fair = usable
            .Select(entry => entry.Rule)
            .Where(rule => !request.Targets.Any(target => target.Proxy is null && rule.Uses(target.Column)))
            .ToList();
        double[] least =
        [
            .. equal.Select((loss, index) => fair.Select(rule => losses[rule][index]).Append(loss).Min()),
        ];
        double Worst(Offer<IProbabilityRule> rule) =>
            losses[rule].Zip(least, (loss, best) => best > 0 ? loss / best : loss).Max();
        List<Offer<IProbabilityRule>> kept = [.. fair.OrderBy(Worst).Take(MostCompromises)];
        kept.AddRange(
            usable
                .Select(entry => entry.Rule)
                .Where(IsPlain)
                .Take(request.HasProxies ? 1 : MostPlain)
                .Except(kept)
                .ToList()
        );
        for (var index = 0; index < least.Length; index++)
        {
            var sofar = kept.Intersect(fair).Select(rule => losses[rule][index]).Append(equal[index]).Min();
            if (sofar > WorthTrying * least[index])
            {
                kept.Add(fair.MinBy(rule => losses[rule][index])!);
            }
        }

        return kept;
    }

    private static bool IsPlain(Offer<IProbabilityRule> rule) =>
        rule.Component.Id == StandardIds.SizeRule && rule.Written is JsonObject { Count: 2 };

    // The rules that give every unit a chance, not all the same, and differ from those before them.
    private static List<(Offer<IProbabilityRule> Rule, ImmutableArray<double> Probabilities)> Usable(
        IReadOnlyList<Offer<IProbabilityRule>> rules,
        DesignContext context
    )
    {
        List<(Offer<IProbabilityRule> Rule, ImmutableArray<double> Probabilities)> usable = [];
        foreach (var rule in rules)
        {
            if (
                Computed(rule, context) is { Estimator: null, Values: var values }
                && values.Length == context.Frame.Count
                && values.Min() > 0
                && values.Max() > values.Min() * (1 + 1e-9)
                && !usable.Exists(other => other.Probabilities.SequenceEqual(values))
            )
            {
                usable.Add((rule, values));
            }
        }

        return usable;
    }

    private static UnitProbabilities? Computed(Offer<IProbabilityRule> rule, DesignContext context)
    {
        try
        {
            return rule.Component.Value.Compute(context with { Diagnostics = IDiagnostics.None });
        }
        catch (InputException)
        {
            return null;
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            var blame = rule.Component.Info.Blame($"failed with {PluginException.Describe(error)}");
            context.Diagnostics.Warn($"{blame.Message} It is left out.");
            return null;
        }
    }
}
