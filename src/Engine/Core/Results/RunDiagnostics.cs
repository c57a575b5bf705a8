using System.Globalization;
using System.Text.Json.Nodes;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Core.Results;

/// <summary>Passes each warning on once, and keeps the current task's warnings and figures for its record.</summary>
internal sealed class RunDiagnostics(Action<string>? onWarning) : IDiagnostics
{
    // A design inside thousands of strata may have a different warning for each.
    private const int MostWarnings = 50;
    private readonly HashSet<string> _shown = [];
    private readonly Lock _gate = new();
    private List<string> _warnings = [];
    private JsonObject _figures = [];

    public void Warn(string message)
    {
        lock (_gate)
        {
            message =
                _warnings.Count < MostWarnings
                    ? message
                    : $"there are over {MostWarnings} warnings, and the rest are left out.";
            if (_warnings.Contains(message))
            {
                return;
            }

            _warnings.Add(message);
            if (_shown.Add(message))
            {
                onWarning?.Invoke(message);
            }
        }
    }

    public void Record(string name, object value)
    {
        lock (_gate)
        {
            _figures[name] = (value as JsonNode)?.DeepClone()
                ?? Scalars.ToJson(value)
                ?? Convert.ToString(value, CultureInfo.InvariantCulture);
        }
    }

    /// <summary>What has gathered since the last call.</summary>
    public (List<string> Warnings, JsonObject Figures) Take()
    {
        lock (_gate)
        {
            var taken = (_warnings, _figures);
            (_warnings, _figures) = ([], []);
            return taken;
        }
    }
}
