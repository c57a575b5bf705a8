using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Analysis.Comparison.Trials;

namespace Sampling.Engine.Tasks.Compare;

/// <summary>Gives each unit's error of prediction, and its chance of being drawn, as a file and as figures.</summary>
internal sealed class IndividualResult(UnitRows rows, List<(Trial Trial, UnitProfile Profile)> profiles)
{
    public const string FileName = "individual.csv";
    private const int MostSeries = 7;

    // Sizes that span more than this ratio are plotted by their logarithm.
    private const double WidestPlainRange = 50;

    public static void AddTo(TaskResult result, Layout layout, IReadOnlyList<Trial> trials)
    {
        List<(Trial Trial, UnitProfile Profile)> profiles = [];
        foreach (var trial in trials)
        {
            if (trial.Merged(Pass.Individual, layout.Replicates).Profile is { } profile)
            {
                profiles.Add((trial, profile));
            }
        }

        if (layout.UnitRows is { } rows && profiles.Count > 0)
        {
            var individual = new IndividualResult(rows, profiles);
            result.AddTable(FileName, individual.Table());
            result.Blocks.Add(
                individual.Figure("Error of prediction", "mean squared error", profile => profile.Errors)
            );
            result.Blocks.Add(
                individual.Figure("Chance of being drawn", "inclusion probability", profile => profile.Probabilities)
            );
        }
    }

    private OutputTable Table()
    {
        var each = rows.Labels.Length;
        var count = each * profiles.Count;
        return new([
            OutputColumn.Text("strategy", count, row => profiles[row / each].Trial.Name),
            OutputColumn.Numbers("n", count, row => profiles[row / each].Trial.Size ?? double.NaN),
            OutputColumn.Text("unit", count, row => rows.Labels[row % each]),
            OutputColumn.Numbers("units", count, row => rows.Sizes[row % each]),
            OutputColumn.Numbers("against", count, row => rows.Places[row % each]),
            OutputColumn.Numbers("inclusion_probability", count, row =>
                profiles[row / each].Profile.Probabilities[row % each]
            ),
            OutputColumn.Numbers("mse", count, row => profiles[row / each].Profile.Errors[row % each]),
        ]);
    }

    private FigureBlock Figure(string title, string quantity, Func<UnitProfile, double[]> values)
    {
        var least = rows.Places.Min();
        var isWide = rows.Axis != UnitGroups.Position && least > 0 && rows.Places.Max() > WidestPlainRange * least;
        var places = isWide ? Array.ConvertAll(rows.Places, Math.Log10) : rows.Places;
        var size = profiles.Max(entry => entry.Trial.Size);
        var series = profiles
            .Where(entry => entry.Trial.Size == size)
            .Take(MostSeries)
            .Select(entry =>
                Series.Thinned(entry.Trial.Name, SeriesStyle.Points, places.Length, row =>
                    new(places[row], values(entry.Profile)[row])
                )
            );
        var point = rows.Sizes.AsSpan().ContainsAnyExcept(1)
            ? $"the mean over the units of one {rows.Column}"
            : "one unit";
        return new(title, isWide ? $"log10 of {rows.Axis}" : rows.Axis, quantity, [.. series])
        {
            Caption = $"Each point is {point}{(size is null ? "" : $", at n = {size}")}. All are in {FileName}.",
        };
    }
}
