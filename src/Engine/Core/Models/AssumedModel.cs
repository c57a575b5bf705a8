using System.Text.Json.Nodes;
using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Core.Models;

/// <summary>A <c>model</c> section, as the config or a fit gives it, on one frame. Immutable.</summary>
internal sealed class AssumedModel(ModelSection section, JsonNode resolved, Frame frame)
{
    private readonly Lazy<Superpopulation> _population = new(() => section.Build(frame));

    /// <summary>Built on first use, since a model that a fit is to complete may not be valid yet.</summary>
    public Superpopulation Population => _population.Value;

    /// <summary>The section with its defaults filled in.</summary>
    public JsonNode Resolved => resolved;

    /// <exception cref="InputException">The node has mistakes.</exception>
    public static AssumedModel Bind(Node node, Binder binder, Frame frame)
    {
        var bound = binder.Bind(node, typeof(ModelSection), "model") ?? throw new InputException(binder.Problems);
        return new((ModelSection)bound.Value!, bound.Json!, frame);
    }
}
