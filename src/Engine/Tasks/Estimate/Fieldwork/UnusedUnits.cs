namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Names every unit that has a measured value which no estimate uses.</summary>
internal sealed class UnusedUnits(string idName, IDiagnostics diagnostics)
{
    private const string FileName = "unused.csv";

    private readonly List<(string Id, string Reason)> _units = [];

    /// <param name="ids">The units.</param>
    /// <param name="reason">Why, as a clause without a subject.</param>
    /// <param name="remedy">What would have them used.</param>
    public void Add(List<string> ids, string reason, string remedy)
    {
        if (ids.Count == 0)
        {
            return;
        }

        _units.AddRange(ids.Select(id => (id, reason)));
        var all = ids.Count > NamedUnits.MostNamed ? $" {FileName} names them all." : "";
        diagnostics.Warn($"measured but not used: the {NamedUnits.Of(ids, id => id)} ({reason}). {remedy}{all}");
    }

    public void AddTo(TaskResult result)
    {
        if (_units.Count > 0)
        {
            result.AddTable(
                FileName,
                new([
                    OutputColumn.Text(idName, _units.Count, row => _units[row].Id),
                    OutputColumn.Text("reason", _units.Count, row => _units[row].Reason),
                ])
            );
        }
    }
}
