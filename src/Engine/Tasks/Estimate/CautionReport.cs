using Sampling.Engine.Analysis.Estimation;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Numbers the cautions of a table of estimates, so that each is worded once.</summary>
internal sealed class CautionReport(List<EstimateRow> rows)
{
    private const int MostNotes = 12;
    private const int MostNamed = 4;

    private readonly List<IGrouping<string, EstimateRow>> _notes =
    [
        .. rows.SelectMany(row => CautionText.Sentences(row.Result), (row, sentence) => new { row, sentence })
            .GroupBy(entry => entry.sentence, entry => entry.row),
    ];

    public bool IsEmpty => _notes.Count == 0;

    /// <summary>The marks of a row's notes, such as [1][3].</summary>
    public string Marks(EstimateRow row)
    {
        string MarkOf(string sentence)
        {
            var number = _notes.FindIndex(note => note.Key == sentence) + 1;
            return number > MostNotes ? "[*]" : $"[{number}]";
        }

        return string.Concat(CautionText.Sentences(row.Result).Select(MarkOf).Distinct());
    }

    public IEnumerable<TextBlock> Notes()
    {
        var notes = _notes.Take(MostNotes).Select((note, place) => new TextBlock($"[{place + 1}] {note.Key}"));
        return _notes.Count > MostNotes
            ? notes.Append(new($"[*] See the column `caution` of {EstimatesFile.Name}."))
            : notes;
    }

    /// <summary>For the headline: how many cautions its sentences leave out, or null if none.</summary>
    public string? Beyond(List<EstimateRow> headline)
    {
        var others = rows.Count(row =>
            row.Result.HasCaution
            && !headline.Exists(said =>
                said.Result.HasCaution && said.Variable.Name == row.Variable.Name && said.Domain == row.Domain
            )
        );
        return others == 0
            ? null
            : $"Caution applies to {Rounding.Count(others)} of the other estimates: see the table.";
    }

    /// <summary>Warns of each caution, with the estimates that it applies to.</summary>
    public void Warn(IDiagnostics diagnostics)
    {
        foreach (var note in _notes.Take(MostNotes))
        {
            List<string> subjects =
            [
                .. note.Select(row =>
                        row.Domain == "" ? $"'{row.Variable.Column}'" : $"'{row.Variable.Column}' in '{row.Domain}'"
                    )
                    .Distinct(),
            ];
            var more = subjects.Count > MostNamed ? $" and {subjects.Count - MostNamed} more" : "";
            diagnostics.Warn($"caution on {string.Join(", ", subjects.Take(MostNamed))}{more}. {note.Key}");
        }
    }
}
