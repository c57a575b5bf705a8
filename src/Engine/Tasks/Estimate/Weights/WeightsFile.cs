namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Lays the weights out as <c>weights.csv</c>.</summary>
internal static class WeightsFile
{
    public const string Name = "weights.csv";
    public const string FinalColumn = "final_weight";

    /// <param name="ids">The columns that name the rows.</param>
    /// <param name="ofUnits">The weights of the responding units.</param>
    /// <param name="ofVariables">The final weights of the variables that fewer units responded to.</param>
    public static OutputTable Table(
        IReadOnlyList<OutputColumn> ids,
        WeightHistory ofUnits,
        IEnumerable<(string Variable, ImmutableArray<double> Weights)> ofVariables
    )
    {
        static OutputColumn Column(string name, ImmutableArray<double> weights) =>
            OutputColumn.Numbers(name, weights.Length, row => weights[row]);

        string NameOf(WeightStep step, int place)
        {
            var earlier = ofUnits.Steps.Take(place).Count(other => other.Name == step.Name);
            return step.Name.Replace('-', '_') + (earlier == 0 ? "" : $"_{earlier + 1}");
        }

        return new([
            .. ids,
            Column("design_weight", ofUnits.Design),
            .. ofUnits.Steps.Select((step, place) => Column(NameOf(step, place), step.Weights)),
            Column(FinalColumn, ofUnits.Final),
            .. ofVariables.Select(own => Column($"{FinalColumn}_{own.Variable}", own.Weights)),
        ]);
    }
}
