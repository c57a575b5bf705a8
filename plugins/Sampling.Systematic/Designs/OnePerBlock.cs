namespace Sampling.Systematic;

/// <summary>
/// Draws one unit at random from each of n blocks along the list, or from each occupied cell of a grid.
/// </summary>
[Component(
    "one-per-block",
    Aliases = ["str", "mstrat"],
    Citation = "Cochran (1977)",
    Title = "a random choice of one unit in each block"
)]
public sealed class OnePerBlock(OnePerBlock.Options options) : IDesign
{
    /// <param name="Cells">
    /// For a grid, the number of cells across the extent of each coordinate; one number serves for all.
    /// </param>
    /// <param name="CellSize">
    /// For a grid, the side of a cell along each coordinate, counted from its least value; one number serves for all.
    /// </param>
    public sealed record Options(IReadOnlyList<int>? Cells = null, IReadOnlyList<double>? CellSize = null)
        : IValidatableObject
    {
        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
        {
            if (Cells is not null && CellSize is not null)
            {
                yield return new("give `cells` or `cell-size`, not both.");
            }

            if (Cells?.Any(cells => cells < 1) == true || CellSize?.Any(side => !(side > 0)) == true)
            {
                yield return new("the cells of a grid need a number and a size above zero.");
            }
        }
    }

    public ISampler Prepare(DesignContext context) =>
        options is { Cells: null, CellSize: null }
            ? AlongList(context).WarnIfNoUnbiasedVariance(context)
            : OnGrid(context).WarnIfNoUnbiasedVariance(context);

    private static SegmentSampler Blocks(int[] bounds) =>
        new([.. bounds.Zip(bounds.Skip(1), (first, end) => new Segment(first, end - first, 1))]);

    private static SegmentSampler AlongList(DesignContext context)
    {
        var size = context.RequireSize();
        return Blocks([
            .. Enumerable.Range(0, size + 1).Select(block => (int)((long)block * context.Frame.Count / size)),
        ]);
    }

    private RearrangedSampler OnGrid(DesignContext context)
    {
        var frame = context.Frame;
        var columns = frame.Coordinates?.Columns
            ?? throw new NotApplicableException("a grid needs coordinates. Give `coordinates` under `frame`.");
        var given = options.Cells?.Count ?? options.CellSize!.Count;
        if (given != 1 && given != columns.Count)
        {
            throw new InputException(
                $"the grid gives {given} numbers for {columns.Count} coordinates. Give one for each, or one for all."
            );
        }

        var axes = columns.Select((column, axis) => CellsAlong(frame.Numbers(column), given == 1 ? 0 : axis)).ToArray();
        var byCell = Comparer<int>.Create(
            (first, second) =>
                Array.Find(axes, axis => axis[first] != axis[second]) is { } differing
                    ? differing[first].CompareTo(differing[second])
                    : 0
        );
        int[] order = [.. Enumerable.Range(0, frame.Count).Order(byCell)];
        int[] bounds =
        [
            .. Enumerable
                .Range(0, frame.Count)
                .Where(place => place == 0 || byCell.Compare(order[place - 1], order[place]) != 0),
            frame.Count,
        ];
        var occupied = bounds.Length - 1;
        return context.Size is null || context.Size == occupied
            ? new(Blocks(bounds), order) { Space = frame.Space }
            : throw new NotApplicableException(
                $"the grid has {occupied} occupied cells and takes one unit from each, but n = {context.Size}. "
                    + $"Ask for {occupied}, or change the grid. 'scps' takes any n."
            );
    }

    private double[] CellsAlong(ImmutableArray<double> values, int option)
    {
        // A unit on a line of the grid belongs to the upper cell, even if rounding puts it a hair below.
        const double Hair = 1e-9;
        double least = values.Min(),
            extent = values.Max() - least;
        var side = options.CellSize?[option] ?? extent / options.Cells![option];
        var last = options.Cells?[option] - 1 ?? double.PositiveInfinity;
        return
        [
            .. values.Select(value => extent == 0 ? 0 : Math.Min(last, Math.Floor(((value - least) / side) + Hair))),
        ];
    }
}
