namespace Sampling.StatFiles;

/// <summary>The labels of a variable's codes. Different codes never read alike, so that no two groups merge.</summary>
internal sealed class ValueLabels
{
    private readonly Dictionary<double, string> _ofNumbers = [];
    private readonly Dictionary<string, string> _ofTexts = [];

    public ValueLabels(IReadOnlyList<(Value Code, string Label)> labels)
    {
        var uses = labels.Distinct().CountBy(entry => entry.Label).ToDictionary();
        foreach (var (code, label) in labels.Where(entry => entry.Label != ""))
        {
            var plain = code.Text ?? Display.Plain.Show(code.Number);
            var isAnotherNumber = Cells.TryNumber(label, out var number) && !double.IsNaN(number) && label != plain;
            var shown = uses[label] > 1 || isAnotherNumber ? $"{label} ({plain})" : label;
            if (code.Text is null)
            {
                _ofNumbers[code.Number] = shown;
            }
            else
            {
                _ofTexts[code.Text] = shown;
            }
        }
    }

    public string? Of(Value value) =>
        value.Text is null ? _ofNumbers.GetValueOrDefault(value.Number) : _ofTexts.GetValueOrDefault(value.Text);
}
