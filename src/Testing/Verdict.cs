using Sampling.Engine.Core.Runs;

namespace Sampling.Testing;

/// <summary>How one component fared in the checks.</summary>
/// <param name="Kind">Its kind, such as <c>design</c>.</param>
/// <param name="Id">Its id.</param>
/// <param name="Held">The claims that were tested and held.</param>
/// <param name="Faults">What is wrong, a sentence each.</param>
public sealed record Verdict(string Kind, string Id, IReadOnlyList<string> Held, IReadOnlyList<string> Faults)
{
    /// <summary>Whether nothing is wrong.</summary>
    public bool Passed => Faults.Count == 0;
}

/// <summary>Gathers what the checks of one component find.</summary>
internal sealed class Findings(CancellationToken cancellation)
{
    private readonly List<string> _tested = [];
    private readonly OrderedDictionary<string, string> _faults = [];

    public CancellationToken Cancellation => cancellation;

    /// <summary>The frame and size in use, for messages.</summary>
    public string Setting { get; set; } = "";

    /// <summary>Tests a claim. The test gives the fault, or null. Only a claim's first fault is kept.</summary>
    public bool Claim(string claim, Func<string?> test)
    {
        cancellation.ThrowIfCancellationRequested();
        string? fault;
        try
        {
            fault = test();
        }
        catch (Exception error) when (error.GetBaseException() is not (InputException or OperationCanceledException))
        {
            fault = Threw(error);
        }

        _tested.Add(claim);
        if (fault is not null)
        {
            Fail(claim, fault);
        }

        return fault is null;
    }

    public static string Threw(Exception error) =>
        error.GetBaseException() is PluginException blamed
            ? blamed.Message
            : $"it threw {PluginException.Describe(error)}";

    public void Fail(string claim, string fault) =>
        _faults.TryAdd(claim, $"{claim}: {fault.TrimEnd('.')}{(Setting == "" ? "" : $" ({Setting})")}.");

    public Verdict Verdict(ComponentInfo info) =>
        new(info.Kind, info.Id, [.. _tested.Distinct().Except(_faults.Keys)], [.. _faults.Values]);
}
