namespace Sampling.Testing;

/// <summary>Gathers what the checks of one component find. Not thread-safe.</summary>
internal sealed class Findings(CancellationToken cancellation)
{
    private readonly List<string> _tested = [];
    private readonly List<string> _tried = [];
    private readonly List<string> _trusted = [];
    private readonly List<ErrorMeasure> _measures = [];
    private readonly OrderedDictionary<(string Case, string Claim), string> _faults = [];

    public CancellationToken Cancellation => cancellation;

    /// <summary>The case in use and its line, for messages.</summary>
    public string Case { get; set; } = "";

    /// <summary>The frame and size in use, for messages.</summary>
    public string Setting { get; set; } = "";

    public bool CaseHasFailed => _faults.Keys.Any(fault => fault.Case == Case);

    private string Where => Setting == "" ? Case : $"{Case}; {Setting}";

    public static string Threw(Exception error) =>
        error.GetBaseException() is PluginException blamed
            ? blamed.Message
            : $"it threw {PluginException.Describe(error)}";

    /// <summary>Tests a claim. The test gives the fault, or null. Only a claim's first fault in a case is kept.</summary>
    public bool Claim(string claim, Func<string?> test)
    {
        cancellation.ThrowIfCancellationRequested();
        string? fault;
        try
        {
            fault = test();
        }
        catch (Exception error)
            when (error.GetBaseException() is not (InputException or OperationCanceledException or OutOfMemoryException)
            )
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

    /// <summary>Runs some checks, and lays an exception in them to the claim.</summary>
    /// <returns>The component's refusal of the setting, or null if it took it.</returns>
    public InputException? Attempt(string claim, Action checks)
    {
        try
        {
            Claim(claim, () =>
            {
                checks();
                return null;
            });
            _tried.Add(Where);
            return null;
        }
        catch (Exception error) when (error.GetBaseException() is InputException refusal)
        {
            return refusal;
        }
    }

    public void Fail(string claim, string fault) =>
        _faults.TryAdd((Case, claim), $"{claim}: {fault.TrimEnd('.')} ({Where}).");

    public void Trust(string what) => _trusted.Add(what.TrimEnd('.'));

    public void Measure(double standardErrorRatio, double coverage) =>
        _measures.Add(new(Where, standardErrorRatio, coverage));

    /// <summary>Takes in what checks on another thread have found.</summary>
    public void Add(Findings others)
    {
        _tested.AddRange(others._tested);
        _tried.AddRange(others._tried);
        _trusted.AddRange(others._trusted);
        _measures.AddRange(others._measures);
        foreach (var (key, fault) in others._faults)
        {
            _faults.TryAdd(key, fault);
        }
    }

    public Verdict Verdict(ComponentInfo info) =>
        new(info.Kind, info.Id, [.. _tested.Except(_faults.Keys.Select(fault => fault.Claim))], [.. _faults.Values])
        {
            Tried = [.. _tried.Distinct()],
            Measures = _measures,
            TakenOnTrust = [.. _trusted.Distinct()],
        };
}
