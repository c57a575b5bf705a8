namespace Sampling.Engine.Analysis.Estimation;

/// <summary>How a sampled unit stands to one question.</summary>
internal enum Response : byte
{
    Given,

    /// <summary>It is not of the population.</summary>
    Ineligible,

    /// <summary>It is of the population, but the question does not apply to it.</summary>
    NotApplicable,

    /// <summary>It may or may not be of the population.</summary>
    NotReached,

    /// <summary>It is of the population, and the question may or may not apply to it.</summary>
    NoneAtAll,

    /// <summary>The question applies to it, and has no answer.</summary>
    NotToThis,
}

/// <summary>One round of passing weight on.</summary>
/// <param name="Responded">Whether each row keeps its weight.</param>
/// <param name="TakesPart">Whether each row gives or takes; null if all do.</param>
internal sealed record ResponsePhase(ImmutableArray<bool> Responded, ImmutableArray<bool>? TakesPart);

/// <summary>Who answered some questions. Questions with the same pattern share their weights.</summary>
internal sealed class ResponsePattern(ImmutableArray<Response> rows)
{
    public ImmutableArray<Response> Rows => rows;

    /// <summary>Whether each row has a value, or needs none.</summary>
    public ImmutableArray<bool> Responded => ImmutableArray.CreateRange(rows, row => row < Response.NotReached);

    /// <summary>
    /// A unit's weight goes only to units that it could have been: so first that of the unreached to all, then that
    /// of the eligible to the eligible, and last that of a question's non-respondents to those that it applies to.
    /// </summary>
    public IEnumerable<ResponsePhase> Phases()
    {
        (Response Missing, Response[] Apart)[] phases =
        [
            (Response.NotReached, []),
            (Response.NoneAtAll, [Response.Ineligible]),
            (Response.NotToThis, [Response.Ineligible, Response.NotApplicable]),
        ];
        return phases
            .Where(phase => rows.Contains(phase.Missing))
            .Select(phase => new ResponsePhase(
                ImmutableArray.CreateRange(rows, row => row != phase.Missing),
                rows.AsSpan().ContainsAny(phase.Apart)
                    ? ImmutableArray.CreateRange(rows, row => !phase.Apart.Contains(row))
                    : null
            ));
    }
}

/// <summary>The patterns of one sample, each kept once.</summary>
internal sealed class ResponsePatterns
{
    private readonly List<ResponsePattern> _known = [];

    /// <param name="rows">How each row stands. They are overwritten.</param>
    public ResponsePattern Of(Response[] rows)
    {
        // A distinction that moves no weight differently is dropped, so that more questions share a pattern.
        if (!rows.Contains(Response.NotToThis) || !rows.Contains(Response.NotApplicable))
        {
            rows.AsSpan().Replace(Response.NotApplicable, Response.Given);
            rows.AsSpan().Replace(Response.NotToThis, Response.NoneAtAll);
        }

        if (!rows.Contains(Response.Ineligible))
        {
            rows.AsSpan().Replace(Response.NotReached, Response.NoneAtAll);
        }

        if (_known.Find(pattern => pattern.Rows.AsSpan().SequenceEqual(rows)) is not { } found)
        {
            _known.Add(found = new(rows.Freeze()));
        }

        return found;
    }

    /// <summary>The pattern of the units themselves: one responded if it did to any of the questions.</summary>
    public ResponsePattern OfUnits(IReadOnlyList<ResponsePattern> questions)
    {
        Response[] rows = [.. questions[0].Rows];
        for (var row = 0; row < rows.Length; row++)
        {
            var isPartial = rows[row] is Response.NotToThis or Response.NotApplicable;
            for (var other = 1; other < questions.Count && rows[row] == Response.NoneAtAll; other++)
            {
                isPartial |= questions[other].Rows[row] != Response.NoneAtAll;
            }

            rows[row] = isPartial ? Response.Given : rows[row];
        }

        return Of(rows);
    }
}
