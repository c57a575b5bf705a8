namespace Sampling.Spatial;

/// <summary>Sites that must be in the sample, with the rest spread around them.</summary>
/// <param name="Column">The column that marks them with 1, true or yes. They count towards n. A file of sites goes under `draw.legacy`.</param>
/// <param name="Avoidance">
/// The share of their probability that the units around a legacy site give up. At 0 the sites repel nothing.
/// </param>
public sealed record LegacySites(
    [Shorthand, Column(Text = true)] string Column,
    [Range(0.0, 0.99)] double Avoidance = 0.75
)
{
    /// <summary>
    /// Raises the sites to probability 1 at the cost of their neighbours, keeping the sum and every positive
    /// probability positive.
    /// </summary>
    internal UnitProbabilities Include(DesignContext context, Space space, UnitProbabilities given)
    {
        var marks = context.Frame.Text(Column);
        int[] sites =
        [
            .. Enumerable.Range(0, marks.Count).Where(unit => IsMarked(marks[unit].Trim(), context.Frame, unit)),
        ];
        if (sites.Length == 0)
        {
            return given;
        }

        var values = given.Values.ToArray();
        Array.ForEach(sites, site => values[site] = 1);
        var certain = values.Count(value => value == 1);
        var room = (given.WholeTotal ?? given.Total) - certain;
        if (room < 0)
        {
            throw new NotApplicableException(
                FormattableString.Invariant($"{sites.Length} legacy sites and {certain - sites.Length} other ")
                    + FormattableString.Invariant($"certainty units do not fit in a sample of {given.Total:0.##}. ")
                    + FormattableString.Invariant($"Legacy sites count towards n: raise it above {certain}.")
            );
        }

        var yielded = new double[values.Length];
        var search = new NeighbourSearch(space);
        foreach (var site in Avoidance > 0 ? sites : [])
        {
            Clear(search, site, (1 - given.Values[site]) / Avoidance, values, yielded);
        }

        var rest = values.Select((value, unit) => value < 1 ? value * (1 - (Avoidance * yielded[unit])) : 0).ToArray();
        var restTotal = new UnitProbabilities(rest.Freeze()).Total;
        if (room == 0 && restTotal > 0)
        {
            context.Diagnostics.Warn(
                "legacy sites and certainty units fill the sample, so no other unit can be drawn and "
                    + "estimates will leave them out. Raise n."
            );
        }

        var scale = restTotal > 0 ? room / restTotal : 0;
        return new([.. values.Select((value, unit) => value < 1 ? Math.Min(1, scale * rest[unit]) : 1)])
        {
            Columns = given.Columns,
            Estimator = given.Estimator,
        };
    }

    // Marks the nearest units, ring by ring, until they hold the given probability. The last ring yields in part.
    private static void Clear(NeighbourSearch search, int site, double wanted, double[] values, double[] yielded)
    {
        var done = 0;
        for (var count = 32; wanted > 0 && done < values.Length - 1; count = 4 * done)
        {
            var near = search.Nearest(site, count);
            while (wanted > 0 && done < near.Length)
            {
                var (start, held) = (done, 0.0);
                for (; done < near.Length && near[done].Distance == near[start].Distance; done++)
                {
                    held += values[near[done].Unit] < 1 ? values[near[done].Unit] : 0;
                }

                foreach (var (unit, _) in near[start..done])
                {
                    yielded[unit] = Math.Max(yielded[unit], held > wanted ? wanted / held : 1);
                }

                wanted -= held;
            }
        }
    }

    private bool IsMarked(ReadOnlySpan<char> cell, Frame frame, int unit) =>
        cell.ToString().ToUpperInvariant() switch
        {
            "1" or "1.0" or "TRUE" or "T" or "YES" or "Y" => true,
            "" or "0" or "0.0" or "FALSE" or "F" or "NO" or "N" or "NA" => false,
            _ => throw new InputException(
                $"unit '{frame.Id(unit)}' has '{cell}' in column '{Column}'. "
                    + "Mark a legacy site with 1, true or yes, and any other with 0, false, no or nothing.",
                frame.Locate(unit)
            ),
        };
}
