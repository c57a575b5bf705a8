using Sampling.Engine.Analysis.Drawing;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Draw;

/// <summary>Gives each row of a sample its panel.</summary>
internal static class PanelColumn
{
    public const string Name = "panel";

    /// <summary>The sample with the column. Sites of an earlier sample stay in their panels.</summary>
    public static Sample AddTo(
        Sample sample,
        IReadOnlyDictionary<string, int?> panels,
        Sample? earlier,
        ISampler sampler,
        StudyRun run
    )
    {
        List<string> names = [.. panels.Keys];
        var sizes = Sizes(panels, sample.Count);
        var labels = new Dictionary<int, string>();
        if (earlier?.Column(Name) is { } settled)
        {
            labels = earlier.Units.Index().ToDictionary(row => row.Item, row => settled[row.Index]);
            TakeOut(labels.Values, names, sizes);
        }

        int[] rows = [.. Enumerable.Range(0, sample.Count).Where(row => !labels.ContainsKey(sample.Units[row]))];
        var strata = sampler.As<IStrata>();
        var space = sampler.As<ISpread>()?.Space ?? run.Frame.Space;
        var divided = Panels.Divide(
            [.. rows.Select(row => sample.Units[row])],
            sizes,
            unit => strata?.StratumOf(unit) ?? "",
            space,
            new(run.Seed, "panels")
        );
        var ofRow = rows.Zip(divided).ToDictionary();
        var column = OutputColumn.Text(Name, sample.Count, row =>
            ofRow.TryGetValue(row, out var panel) ? names[panel] : labels[sample.Units[row]]
        );
        return new(sample.Units.AsSpan(), [.. sample.Columns, column]) { Reserve = sample.Reserve };
    }

    /// <summary>The size of each panel.</summary>
    /// <exception cref="InputException">They do not make up the sample.</exception>
    public static int[] Sizes(IReadOnlyDictionary<string, int?> panels, int total)
    {
        var given = panels.Values.Sum(size => (long)(size ?? 0));
        var open = panels.Values.Count(size => size is null);
        if (open == 0 ? given != total : given + open > total)
        {
            throw new InputException(
                $"the panels need {(open == 0 ? "" : "at least ")}{given + open} sites, and the sample has {total}. Their sizes must add up to n."
            );
        }

        var sizes = new List<int>();
        var rest = total - (int)given;
        foreach (var size in panels.Values)
        {
            sizes.Add(size ?? ((rest + open - 1) / open));
            (rest, open) = size is null ? (rest - sizes[^1], open - 1) : (rest, open);
        }

        return [.. sizes];
    }

    /// <summary>The weights that make one panel stand for the population on its own.</summary>
    public static OutputColumn Weights(OutputColumn panels, Func<int, double> weight)
    {
        var sizes = Enumerable.Range(0, panels.Count).CountBy(row => panels[row]).ToDictionary();
        return OutputColumn.Numbers("panel_weight", panels.Count, row =>
            weight(row) * panels.Count / sizes[panels[row]]
        );
    }

    private static void TakeOut(IEnumerable<string> settled, List<string> names, int[] sizes)
    {
        foreach (var (name, count) in settled.CountBy(label => label))
        {
            var panel = names.IndexOf(name);
            if (panel < 0 || sizes[panel] < count)
            {
                throw new InputException(
                    $"the earlier sample has {count} sites in the panel '{name}', and they stay there. List it with a size of at least {count}."
                );
            }

            sizes[panel] -= count;
        }
    }
}
