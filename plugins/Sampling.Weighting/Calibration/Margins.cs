namespace Sampling.Weighting;

/// <summary>All the known totals of one calibration, as the terms of a regression.</summary>
internal sealed class Margins
{
    // The categories of the largest column come first, where they cost nothing. The rest fill a triangle.
    private const int MostOtherTerms = 2000;

    // Counts that were rounded to a few decimals still describe one population.
    private const double Agreement = 1e-6;

    private readonly AdjustmentContext _context;
    private readonly List<(Margin Margin, int[] Rows)> _unknown;

    /// <param name="context">The sample.</param>
    /// <param name="totals">What is known of each column.</param>
    /// <param name="units">The stated number of units, if any.</param>
    /// <param name="prefersCounts">Whether a column of the frame gives counts even if it holds numbers.</param>
    public Margins(
        AdjustmentContext context,
        IReadOnlyDictionary<string, KnownTotal?> totals,
        double? units,
        bool prefersCounts
    )
    {
        _context = context;
        Columns = [.. totals.Keys];
        List<Margin> margins = [.. totals.Select(known => Margin.Of(context, known.Key, known.Value, prefersCounts))];
        var lacksSize = margins.TrueForAll(margin => margin.Values is not null);
        if (units is not null || (lacksSize && margins.Exists(margin => margin.IsOfFrame)))
        {
            margins.Add(Margin.OfUnits(context, units));
        }

        margins = [.. margins.OrderByDescending(margin => margin.Values is null ? margin.Targets.Count : 0)];
        Targets = [.. margins.SelectMany(margin => margin.Targets)];
        RefuseTooMany(margins);
        CheckCounts(margins.FindAll(margin => margin.Values is null));
        _unknown = margins.ConvertAll(margin => (margin, RowsWithoutTarget(margin)));
        Terms = TermsOf(margins);
    }

    /// <summary>The columns, as the config lists them.</summary>
    public IReadOnlyList<string> Columns { get; }

    public IReadOnlyList<Target> Targets { get; }

    public RegressionTerms Terms { get; }

    /// <summary>Refuses weights on a row whose place in some total is not known.</summary>
    public void RequireKnown(ImmutableArray<double> weights)
    {
        foreach (var (margin, rows) in _unknown)
        {
            if (Array.FindAll(rows, row => weights[row] != 0) is [var first, ..] weighted)
            {
                throw Unplaced(margin, first, weighted.Length);
            }
        }
    }

    private static int[] RowsWithoutTarget(Margin margin) =>
        [.. Enumerable.Range(0, margin.TargetOfRow.Length).Where(row => margin.TargetOfRow[row] == Margin.Unknown)];

    private InputException Unplaced(Margin margin, int row, int count)
    {
        var (rows, column) = (_context.Observed, margin.Column!);
        var label = rows.Text(column)[row].ToString();
        if (margin.Values is null && !Cells.IsMissing(label))
        {
            var listed = Spelling.Suggest(label, margin.Targets.Select(target => target.Label!));
            return new($"the totals of '{column}' give no count for the label '{label}'. {listed}", rows.Locate(row));
        }

        var others = count > 1 ? $" and {count - 1} more have" : " has";
        return new(
            $"the sampled unit '{_context.Frame.Id(_context.Sample.Units[row])}'{others} no value of '{column}', "
                + "which the calibration needs. Fill it in, or if the unit did not respond, adjust for that first.",
            rows.Locate(row)
        );
    }

    private void RefuseTooMany(List<Margin> margins)
    {
        if (Targets.Count - margins[0].Targets.Count > MostOtherTerms)
        {
            throw new InputException(
                $"there are {Targets.Count} totals, and the limit is {MostOtherTerms} beside those of the column "
                    + "with the most. Merge some categories."
            );
        }
    }

    private void CheckCounts(List<Margin> counted)
    {
        var allAreEligible = Enumerable.Range(0, _context.Sample.Count).All(_context.IsEligible);
        foreach (var alike in counted.GroupBy(margin => margin.IsOfFrame || allAreEligible))
        {
            var first = alike.First();
            if (alike.FirstOrDefault(margin => Math.Abs(margin.Sum - first.Sum) > Agreement * first.Sum) is { } other)
            {
                throw new InputException(
                    $"the totals conflict: {Size(first)}, but {Size(other)}. They must describe one population."
                );
            }
        }

        if (
            counted is [{ IsOfFrame: false } stated, ..]
            && stated.Sum < _context.Responded.Count(responded => responded)
        )
        {
            _context.Diagnostics.Warn(
                $"{Size(stated)}, which is fewer units than the sample has. If those are shares, then means and "
                    + "proportions are right, but totals are not."
            );
        }
    }

    private static string Size(Margin margin) =>
        margin.Column is null
            ? $"`units` is {Target.Show(margin.Sum)}"
            : $"the counts of '{margin.Column}' sum to {Target.Show(margin.Sum)}";

    private RegressionTerms TermsOf(List<Margin> margins)
    {
        var (patternOfRow, firstRows) = Patterns(margins);
        var indices = new int[firstRows.Length * margins.Count];
        var values = new double[indices.Length];
        var offset = 0;
        foreach (var (place, margin) in margins.Index())
        {
            for (var pattern = 0; pattern < firstRows.Length; pattern++)
            {
                var row = firstRows[pattern];
                if (margin.TargetOfRow[row] >= 0)
                {
                    indices[(pattern * margins.Count) + place] = offset + margin.TargetOfRow[row];
                    values[(pattern * margins.Count) + place] = margin.Values?[row] ?? 1;
                }
            }

            offset += margin.Targets.Count;
        }

        return new(Targets.Count, margins.Count, indices.Freeze(), values.Freeze(), patternOfRow);
    }

    // Rows in the same categories get the same factor, so the iteration visits each such cell once.
    private (ImmutableArray<int> OfRows, int[] FirstRows) Patterns(List<Margin> margins)
    {
        if (margins.Exists(margin => margin.Values is not null))
        {
            int[] rows = [.. Enumerable.Range(0, _context.Sample.Count)];
            return (rows.Freeze(), rows);
        }

        static Labelling Categories(Margin margin) =>
            new(
                [.. margin.TargetOfRow.Select(target => target < 0 ? margin.Targets.Count : target)],
                [.. margin.Targets.Select(target => target.Label!), ""]
            );

        var cells = margins
            .Select(Categories)
            .Aggregate(Labelling.Uniform(_context.Sample.Count), (all, one) => all.Cross(one));
        return (cells.Codes, Array.ConvertAll(cells.Groups(), rows => rows[0]));
    }
}
