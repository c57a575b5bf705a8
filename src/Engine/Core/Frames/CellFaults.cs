namespace Sampling.Engine.Core.Frames;

/// <summary>Gathers the bad cells of a file, so that they are reported together: a few of each column, and a count.</summary>
internal sealed class CellFaults
{
    private const int MostOfColumn = 10;

    private readonly List<Problem> _shown = [];
    private readonly OrderedDictionary<string, Tally> _columns = [];

    public IEnumerable<Problem> Problems =>
        _shown.Concat(
            _columns
                .Where(column => column.Value.Count > MostOfColumn)
                .Select(column => new Problem(
                    $"column '{column.Key}' has {Rounding.Count(column.Value.Count - MostOfColumn)} more such cells from here on.",
                    column.Value.FirstHidden
                ))
        );

    public void Add(string column, InputException error)
    {
        var tally = TallyOf(column);
        if (++tally.Count <= MostOfColumn)
        {
            _shown.AddRange(error.Problems);
        }
        else
        {
            tally.FirstHidden ??= error.Problems[0].Place;
        }
    }

    /// <summary>Notes a mistake that one option mends for the whole column, unless the column has had one.</summary>
    public void AddOnce(string column, InputException error, string place)
    {
        var tally = TallyOf(column);
        if (!tally.NeedsOption)
        {
            tally.NeedsOption = true;
            _shown.AddRange(error.Problems.Select(problem => problem with { Place = problem.Place ?? place }));
        }
    }

    public void ThrowIfAny()
    {
        if (_shown.Count > 0)
        {
            throw new InputException([.. Problems]);
        }
    }

    private Tally TallyOf(string column)
    {
        _columns.TryAdd(column, new());
        return _columns[column];
    }

    private sealed class Tally
    {
        public int Count { get; set; }

        public string? FirstHidden { get; set; }

        public bool NeedsOption { get; set; }
    }
}
