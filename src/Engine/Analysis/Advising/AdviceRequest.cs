using System.Text.Json.Nodes;
using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Analysis.Advising;

/// <summary>What advice is asked for, and what it may use.</summary>
/// <param name="Frame">The units.</param>
/// <param name="Components">The installed components.</param>
/// <param name="Seed">The seed of every simulation.</param>
internal sealed record AdviceRequest(Frame Frame, ComponentFactory Components, long Seed)
{
    public int? N { get; init; }

    public double? Cv { get; init; }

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
}
