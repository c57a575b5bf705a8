using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>One feature of a layer: the values of its attributes, and its shape if it has one.</summary>
internal sealed record Feature(object?[] Values, Geometry? Shape);

/// <summary>What a format has found in its file.</summary>
/// <param name="Attributes">The names of the attributes.</param>
/// <param name="Read">Starts a pass over the features.</param>
/// <param name="Dimension">The highest among the shapes, or False if there are none.</param>
internal sealed record FeatureFile(
    IReadOnlyList<string> Attributes,
    Func<IEnumerable<Feature>> Read,
    Dimension Dimension
)
{
    /// <summary>Whether the file looks like degrees at a glance. The coordinates are named by this.</summary>
    public bool IsDegrees { get; init; }

    /// <summary>Whether the config says that the coordinates are degrees; null if it does not say.</summary>
    public bool? SaidGeographic { get; init; }

    /// <summary>The name of its reference system, where the file gives one outright.</summary>
    public string? Code { get; init; }

    public GeodeticSystem? System { get; init; }

    public IReadOnlyList<string> Companions { get; init; } = [];

    /// <summary>Whether well-known text looks like that of degrees.</summary>
    public static bool LooksGeographic(string? definition) =>
        definition is not null
        && !definition.Contains("PROJ", StringComparison.OrdinalIgnoreCase)
        && (
            definition.Contains("GEOGCS", StringComparison.OrdinalIgnoreCase)
            || definition.Contains("GEOGCRS", StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>The system and the kind of the coordinates. A system that the config contradicts is dropped.</summary>
    public (GeodeticSystem? System, bool IsGeographic) Under(LayerOptions options)
    {
        if (options.AsStored)
        {
            return (null, SaidGeographic ?? IsDegrees);
        }

        var system = options.System as GeodeticSystem ?? System;
        var isGeographic = SaidGeographic ?? system?.IsGeographic ?? IsDegrees;
        return (system?.IsGeographic == !isGeographic ? null : system, isGeographic);
    }

    public ITable Table(LayerOptions options) =>
        options.Extent == Extent.Features ? new FeatureTable(this, options) : new RegionTable(this, options);
}
