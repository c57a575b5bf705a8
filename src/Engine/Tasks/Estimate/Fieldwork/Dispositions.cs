using Sampling.Engine.Analysis.Estimation;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>What became of a sampled unit.</summary>
internal enum Disposition : byte
{
    Measured,
    Ineligible,
    NonResponse,

    /// <summary>Nobody found out whether it belongs to the population.</summary>
    Unknown,

    /// <summary>The survey gives it the weight 0.</summary>
    NoWeight,
}

/// <summary>What became of each row of a sample.</summary>
internal sealed class Dispositions
{
    private readonly Disposition[] _rows;

    public Dispositions(EstimateSection section, FieldSample field, UnusedUnits unused)
    {
        var observations = field.Observations;
        _rows = new Disposition[field.Sample.Count];
        var hasValue = new Lazy<Func<int, bool>>(() => section.HasValue(observations.Measured));
        if (section.Status is { } status)
        {
            ReadStatus(section, status, observations, hasValue.Value, [.. field.EmptyRows]);
        }

        foreach (var row in field.EmptyRows)
        {
            _rows[row] = Disposition.Ineligible;
        }

        var weights = (field.Sampler as StatedDesign)?.Weights ?? [];
        for (var row = 0; row < weights.Length; row++)
        {
            _rows[row] = weights[row] == 0 ? Disposition.NoWeight : _rows[row];
        }

        List<string> Unused(params Disposition[] kinds) =>
            !_rows.AsSpan().ContainsAny(kinds)
                ? []
                :
                [
                    .. Enumerable
                        .Range(0, _rows.Length)
                        .Where(row => kinds.Contains(_rows[row]) && hasValue.Value(row))
                        .Select(observations.IdOf),
                ];

        const string Recode = "If the value should count, correct the status.";
        unused.Add(Unused(Disposition.Ineligible), "ineligible", Recode);
        unused.Add(Unused(Disposition.NonResponse, Disposition.Unknown), "recorded as non-response", Recode);
        unused.Add(Unused(Disposition.NoWeight), "weight 0", "If the value should count, correct the weight.");
    }

    public Disposition this[int row] => _rows[row];

    /// <summary>Whether each row belongs to the population, or may; null if all do.</summary>
    public ImmutableArray<bool>? Eligible =>
        _rows.Contains(Disposition.Ineligible)
            ? Array.ConvertAll(_rows, row => row != Disposition.Ineligible).Freeze()
            : null;

    /// <summary>The number of measured rows.</summary>
    public int Measured => _rows.AsSpan().Count(Disposition.Measured);

    public bool IsMeasured(int row) => _rows[row] == Disposition.Measured;

    /// <summary>How each row responds to a question that all the measured ones answer.</summary>
    public Response[] AsResponses() => Array.ConvertAll(_rows, row => row switch
            {
                Disposition.Ineligible => Response.Ineligible,
                Disposition.NonResponse => Response.NoneAtAll,
                Disposition.Unknown => Response.NotReached,
                _ => Response.Given,
            });

    private void ReadStatus(
        EstimateSection section,
        StatusSection status,
        Observations observations,
        Func<int, bool> hasValue,
        HashSet<int> empty
    )
    {
        var column = observations.Noted(status.Column);
        var labels = Labelling.Of(column.Text);
        Disposition?[] ofLabels = [.. labels.Labels.Select(status.Of)];
        List<int> unexplained = [];
        for (var row = 0; row < _rows.Length; row++)
        {
            var label = labels.Labels[labels.Codes[row]];
            if (ofLabels[labels.Codes[row]] is { } listed)
            {
                _rows[row] = listed;
            }
            else if (Cells.IsMissing(label) && !hasValue(row) && !empty.Contains(row))
            {
                _rows[row] = Disposition.Unknown;
                unexplained.Add(row);
            }
            else if (!Cells.IsMissing(label) && status.Measured is not null)
            {
                throw Unlisted(label, "", status, column.Locate(row));
            }
        }

        if (unexplained.Count > 0 && !section.AllowsMissingValues)
        {
            throw new InputException(
                $"no status and no value for the sampled {NamedUnits.Of(unexplained, observations.IdOf)}.{observations.File?.LikelyMatches} "
                    + "Record what became of them, or pass their weight on with `missing: reweight`.",
                column.Locate(unexplained[0])
            );
        }

        // A label that is not listed means "measured", which it cannot if none of its units was.
        foreach (var (code, rows) in labels.Groups().Index())
        {
            var label = labels.Labels[code];
            if (
                ofLabels[code] is null
                && !Cells.IsMissing(label)
                && !Array.Exists(rows, row => hasValue(row) || empty.Contains(row))
            )
            {
                throw Unlisted(label, ", and none of its units has a value", status, column.Locate(rows[0]));
            }
        }
    }

    private static InputException Unlisted(string label, string evidence, StatusSection status, string? place)
    {
        var meant = Spelling.Meant(label, status.Labels) is { } other ? $" Did you mean '{other}'?" : "";
        return new(
            $"the status '{label}' is not listed{evidence}.{meant} List it under `ineligible`, `non-response`, `unknown` or `measured`.",
            place
        );
    }
}
