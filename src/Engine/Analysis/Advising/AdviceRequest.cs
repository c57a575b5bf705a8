using System.Text.Json.Nodes;
using Sampling.Engine.Analysis.Advising.Criteria;
using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Analysis.Advising;

/// <summary>A variable whose total is wanted.</summary>
/// <param name="Column">The column that holds it, or its proxy.</param>
/// <param name="Proxy">How the variable may depart from the column; null if the column is the variable itself.</param>
/// <param name="Cv">The coefficient of variation to reach, if any.</param>
/// <param name="By">The columns whose labels make domains, each with a total of its own.</param>
internal sealed record AdviceTarget(string Column, ProxyModel? Proxy, double? Cv, IReadOnlyList<string> By);

/// <summary>What advice is asked for, and what it may use.</summary>
/// <param name="Frame">The units.</param>
/// <param name="Components">The installed components.</param>
/// <param name="Seed">The seed of every simulation.</param>
internal sealed record AdviceRequest(Frame Frame, ComponentFactory Components, long Seed)
{
    /// <summary>The variables. With none, strategies are judged under <see cref="Model"/>.</summary>
    public IReadOnlyList<AdviceTarget> Targets { get; init; } = [];

    /// <summary>The sample size, or null to find the least that reaches every target.</summary>
    public int? N { get; init; }

    /// <summary>The coefficient of variation to reach under the model.</summary>
    public double? Cv { get; init; }

    public double ResponseRate { get; init; } = 1;

    /// <summary>The numeric columns that methods may use, beside the proxies.</summary>
    public IReadOnlyList<string> Auxiliary { get; init; } = [];

    /// <summary>The columns that methods may group units by, beside those of the domains.</summary>
    public IReadOnlyList<string> Strata { get; init; } = [];

    /// <summary>The designs to leave out.</summary>
    public IReadOnlyList<ComponentInfo> Excluded { get; init; } = [];

    /// <summary>Whether units that are near in the list may be expected to be alike.</summary>
    public bool OrderIsMeaningful { get; init; }

    /// <summary>The number of units to judge a larger frame on; null for a default.</summary>
    public int? ThinTo { get; init; }

    public int? Replicates { get; init; }

    /// <summary>The user's own strategies.</summary>
    public IReadOnlyList<Strategy> Strategies { get; init; } = [];

    public Superpopulation? Model { get; init; }

    /// <summary>The model as a resolved section, whose options are varied to make scenarios.</summary>
    public JsonNode? ResolvedModel { get; init; }

    /// <summary>Builds a correlation model from its resolved options.</summary>
    public required Func<JsonNode, ICorrelationModel> BindCorrelation { get; init; }

    public IDiagnostics Diagnostics { get; init; } = IDiagnostics.None;

    public int Threads { get; init; } = 1;

    public CancellationToken Cancellation { get; init; }

    public Action<string, double>? OnProgress { get; init; }

    public bool HasProxies => Targets.Any(target => target.Proxy is not null);

    public IReadOnlyList<string> Proxies =>
        Distinct(Targets.Where(target => target.Proxy is not null).Select(target => target.Column));

    /// <summary>Every numeric column that methods may use.</summary>
    public IReadOnlyList<string> Numbers => Distinct([.. Proxies, .. Auxiliary]);

    /// <summary>Every column that methods may group units by.</summary>
    public IReadOnlyList<string> Labels => Distinct([.. Strata, .. Targets.SelectMany(target => target.By)]);

    public ParallelOptions Parallelism => new() { MaxDegreeOfParallelism = Threads, CancellationToken = Cancellation };

    private static List<string> Distinct(IEnumerable<string> columns) =>
        [.. columns.Distinct(StringComparer.OrdinalIgnoreCase)];
}
