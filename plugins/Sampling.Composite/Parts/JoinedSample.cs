namespace Sampling.Composite;

/// <summary>
/// The samples of several parts laid end to end, on their way to being one sample of the whole frame.
/// </summary>
internal sealed class JoinedSample
{
    private readonly IReadOnlyList<(ImmutableArray<int> Units, Sample Sample)> _pieces;
    private readonly int[] _units,
        _pieceOf,
        _rowOf;
    private readonly List<OutputColumn> _columns = [];

    /// <param name="pieces">Each part's units in the whole frame, and its sample.</param>
    public JoinedSample(IReadOnlyList<(ImmutableArray<int> Units, Sample Sample)> pieces)
    {
        var size = pieces.Sum(piece => piece.Sample.Count);
        _pieces = pieces;
        _units = new int[size];
        _pieceOf = new int[size];
        _rowOf = new int[size];
        for (int piece = 0, next = 0; piece < pieces.Count; piece++)
        {
            var (units, sample) = pieces[piece];
            for (var row = 0; row < sample.Count; row++, next++)
            {
                _units[next] = units[sample.Units[row]];
                _pieceOf[next] = piece;
                _rowOf[next] = row;
            }
        }
    }

    /// <summary>Adds a column whose cell depends on the piece and the row within it.</summary>
    public void Add(string name, Func<int, int, string> cell, bool isNumeric) =>
        _columns.Add(OutputColumn.Text(name, _units.Length, row => cell(_pieceOf[row], _rowOf[row]), isNumeric));

    /// <summary>Adds the three columns of one stage.</summary>
    public void AddStage(int stage, Func<string, int, int, string> cell)
    {
        foreach (var kind in StageColumns.Kinds)
        {
            Add(
                StageColumns.Name(stage, kind),
                (piece, row) => cell(kind, piece, row),
                kind == StageColumns.Probability
            );
        }
    }

    /// <summary>The sample, with the parts' own columns and replacement units.</summary>
    /// <param name="stagesAbove">How many stages come before the parts' first.</param>
    public Sample Build(int stagesAbove)
    {
        foreach (
            var own in _pieces
                .SelectMany(piece => piece.Sample.Columns)
                .DistinctBy(column => column.Name)
                .Where(column => !StageColumns.IsStructural(column.Name))
        )
        {
            Add(
                StageColumns.Shifted(own.Name, stagesAbove),
                (piece, row) => _pieces[piece].Sample.Column(own.Name)?[row] ?? "",
                own.IsNumeric
            );
        }

        return new(_units, _columns)
        {
            Reserve = [.. _pieces.SelectMany(piece => piece.Sample.Reserve.Select(place => piece.Units[place]))],
        };
    }

    /// <summary>The reverse: the sample of one part, from some rows of the whole sample.</summary>
    public static Sample PartOf(Sample sample, List<int> rows, Partition groups, Part part, int stagesAbove)
    {
        // The stage columns tell repeated draws of a cluster apart, and are dead weight otherwise.
        var needsStages = part.Sampler is CompositeSampler { Traits.WithReplacement: true };
        List<OutputColumn> columns = [];
        foreach (var column in sample.Columns)
        {
            var stage = StageColumns.Parse(column.Name).Stage;
            if (stage == 0 || (stage > stagesAbove && (needsStages || !StageColumns.IsStructural(column.Name))))
            {
                columns.Add(StageColumns.Renamed(column.Take(rows), StageColumns.Shifted(column.Name, -stagesAbove)));
            }
        }

        return new([.. rows.Select(row => groups.PlaceOf(sample.Units[row]))], columns);
    }
}
