namespace Sampling.Engine.Analysis.Estimation;

/// <summary>The rows in use that lie in one domain, with what all its estimates share. Thread-safe.</summary>
/// <remarks>A row's place is its rank within the domain.</remarks>
internal sealed class DomainRows(WeightedSample sample, Domain domain)
{
    public Domain Domain => domain;

    /// <summary>The row in use at each place; null if the domain has them all.</summary>
    public int[]? Used { get; } =
        sample.Rows is null || domain.Rows is null
            ? domain.Rows
            : Array.FindAll(Array.ConvertAll(domain.Rows, sample.UsedRowOf), row => row >= 0);

    /// <summary>The row of the drawn sample at each place.</summary>
    public int[] Drawn => field ??= FindDrawn();

    /// <summary>The estimator's weights.</summary>
    public ImmutableArray<double> Weights => field.IsDefault ? field = Inside(sample.Weights) : field;

    /// <summary>The weights before the estimator has its say, which a purposive design lacks.</summary>
    public ImmutableArray<double> BaseWeights => field.IsDefault ? field = Inside(sample.BaseWeights()!.Value) : field;

    /// <summary>The places of the rows that every sample holds.</summary>
    public List<int> CertainPlaces => field ??= FindCertainPlaces();

    /// <summary>The domain's part of a column of the rows in use.</summary>
    public ImmutableArray<double> Inside(ImmutableArray<double> used) => Used is null ? used : Gather(used, Used);

    /// <summary>The domain's part of a column of the drawn sample.</summary>
    public ImmutableArray<double> OfDrawn(ImmutableArray<double> drawn) =>
        Used is null ? sample.Take(drawn) : Gather(drawn, Drawn);

    private static ImmutableArray<double> Gather(ImmutableArray<double> column, int[] rows)
    {
        var values = new double[rows.Length];
        for (var place = 0; place < values.Length; place++)
        {
            values[place] = column[rows[place]];
        }

        return values.Freeze();
    }

    private int[] FindDrawn()
    {
        if (Used is null)
        {
            return sample.Rows ?? [.. Enumerable.Range(0, sample.Drawn.Count)];
        }

        return sample.Rows is null ? Used : Array.ConvertAll(Used, sample.DrawnRowOf);
    }

    private List<int> FindCertainPlaces()
    {
        List<int> places = [];
        var primaries = sample.FirstStage.OfRows;
        var rows = Drawn;
        for (var place = 0; place < rows.Length; place++)
        {
            if (primaries[rows[place]] < 0)
            {
                places.Add(place);
            }
        }

        return places;
    }
}
