using Sampling.Engine;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Testing;

namespace Sampling.Tests.Manual;

/// <summary>The table of design properties: what each design's samplers state on the cases that certify it.</summary>
internal static class DesignsPage
{
    private static readonly Property[] Properties =
    [
        new("Fixed size", "Every sample has the same number of rows.", trial =>
            Mark(trial.Sampler.Traits.FixedSize is not null)
        ),
        new("With replacement", "A unit can be drawn more than once.", trial =>
            Mark(trial.Sampler.Traits.WithReplacement)
        ),
        new("Unequal", "It takes a probability rule, such as `pps`.", trial =>
            Mark(trial.Takes(typeof(IProbabilityRule)))
        ),
        new(
            "Probabilities",
            "Its inclusion probabilities are exact or approximate. A purposive design has none, and its estimates rest on the model.",
            trial =>
                trial.Sampler.ExpectedCounts() is null ? "purposive"
                : trial.Sampler.As<IInclusionProbabilities>() is { AreExact: false } ? "approximate"
                : "exact"
        ),
        new(
            "Joint",
            "It knows its joint probabilities exactly. They are all positive, as an unbiased variance estimate needs, or some are zero.",
            trial =>
                trial.Sampler.As<IJointProbabilities>() is { } joint
                    ? joint.AllPairsPossible
                        ? "positive"
                        : "some zero"
                    : Mark(false)
        ),
        new(
            "Listed",
            "It can list its samples with their probabilities, so a comparison can be exact where they are few enough.",
            trial => Mark(trial.Sampler.As<IEnumerableSupport>() is not null)
        ),
        new("PRN", "It takes permanent random numbers, as `random-numbers`.", trial =>
            Mark(trial.Options.Any(option => option.Key == "random-numbers"))
        ),
        new("Spread", "It spreads its sample over a space.", trial => Mark(trial.Sampler.As<ISpread>() is not null)),
        new("Model", "It needs the config's `model`.", trial =>
            Mark(Prepare(trial.Design, trial.Context with { Model = null }) is null)
        ),
        new("Variance", "Its default variance estimator.", trial => $"`{trial.Sampler.DefaultVariance()}`"),
    ];

    public static string Of(ComponentRegistry registry)
    {
        string[] head =
        [
            "# Design properties",
            "<!-- Generated from the registry. To rewrite it, run the tests with SAMPLING_UPDATE=1. -->",
            "What each bundled design states of itself, on the cases that [`plugin check`](plugins.md#checks) tests: 6 of 24 units in space and\n"
                + "5 of 23 in a list, with unequal probabilities where it takes them. A size that it refuses does not count.\n"
                + "Two values in a cell mean that the property depends on the sizes, the frame or the options. A design marked * is built\n"
                + "from others and inherits from them; its row shows only those cases. [Components](components.md#designs) has the options.",
            Markdown.Table(
                ["Column", "Meaning"],
                Properties.Select(property => new[] { property.Name, property.Meaning })
            ),
        ];
        var families = registry
            .Components.Where(info => info.Kind == "design")
            .GroupBy(info => info.Plugin)
            .OrderBy(family => family.Key, StringComparer.Ordinal);
        return string.Join(
                "\n\n",
                head.Concat(
                    families.Select(family =>
                        $"## {family.Key}\n\n"
                        + Markdown.Table(
                            ["Design", .. Properties.Select(property => property.Name)],
                            family.Select(info => Row(info, registry))
                        )
                    )
                )
            ) + "\n";
    }

    private static string Mark(bool holds) => holds ? "yes" : "no";

    private static IEnumerable<string> Row(ComponentInfo info, ComponentRegistry registry)
    {
        var plugin = new PluginUnderTest(info.Source, registry, [], CheckCase.Read(info.Source, registry));
        List<Trial> trials =
        [
            .. from check in plugin.CasesOf(info).Select(named => named.Case)
            from setting in Setting.For(check)
            where !setting.IsEdge
            let sampler = Prepare(check.Design, setting.Context)
            where sampler is not null
            select new Trial(check.Design, setting.Context, sampler),
        ];
        return Properties
            .Select(property => string.Join(" or ", trials.Select(property.Value).Distinct()))
            .Prepend($"`{info.Id}`{(trials[0].Takes(typeof(IDesign)) ? " *" : "")}");
    }

    private static ISampler Prepare(Configured<IDesign> design, DesignContext context)
    {
        try
        {
            return design.Value.Prepare(context);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private sealed record Property(string Name, string Meaning, Func<Trial, string> Value);

    private sealed record Trial(Configured<IDesign> Design, DesignContext Context, ISampler Sampler)
    {
        public IEnumerable<RecordKey> Options => Design.Info.Options?.Options ?? [];

        public bool Takes(Type contract) => Options.Any(option => option.Type == contract);
    }
}
