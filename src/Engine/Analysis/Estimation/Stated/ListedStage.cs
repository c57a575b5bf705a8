namespace Sampling.Engine.Analysis.Estimation;

/// <summary>What the field found in one drawn unit.</summary>
/// <param name="Name">The unit's id.</param>
/// <param name="Listed">The number of units that were listed in it.</param>
/// <param name="Rows">The number of those that were drawn, at random.</param>
internal sealed record Listing(string Name, double Listed, int Rows)
{
    /// <summary>A unit in which nothing was listed has one row, which stands for nothing but itself.</summary>
    public double Chance => Listed == 0 ? 1 : Rows / Listed;
}

/// <summary>Adds to a drawn sample a last stage, whose units were listed and drawn in the field.</summary>
internal static class ListedStage
{
    /// <summary>The weights and the stages of the listed units, which follow each other in the order of the drawn ones.</summary>
    /// <param name="stages">The stages of the drawn sample.</param>
    /// <param name="weights">The design weight of each of its rows.</param>
    /// <param name="listings">What was listed in each.</param>
    public static (ImmutableArray<double> Weights, List<StatedStage> Stages) Add(
        IReadOnlyList<StatedStage> stages,
        IReadOnlyList<double> weights,
        IReadOnlyList<Listing> listings
    )
    {
        ImmutableArray<int> parents =
        [
            .. listings.SelectMany((listing, parent) => Enumerable.Repeat(parent, listing.Rows)),
        ];
        var last = new StatedStage(
            [.. Enumerable.Range(0, parents.Length)],
            new(parents, [.. listings.Select(listing => listing.Name)]),
            [.. parents.Select(parent => listings[parent].Chance)]
        );
        var earlier = stages.Select(stage =>
            stage with
            {
                UnitOfRow = [.. parents.Select(parent => stage.UnitOfRow[parent])],
            }
        );
        return ([.. parents.Select(parent => weights[parent] / listings[parent].Chance)], [.. earlier, last]);
    }
}
