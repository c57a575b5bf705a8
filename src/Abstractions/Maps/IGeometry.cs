namespace Sampling;

/// <summary>
/// Reads reference systems and measures shapes, for the engine and for any file format that holds geometry. Ask
/// <see cref="IComponentFactory"/> for <see cref="StandardIds.Geometry"/>.
/// </summary>
[ComponentKind("geometry")]
public interface IGeometry
{
    /// <summary>
    /// The system that a text defines: a code such as <c>EPSG:28992</c>, well-known text, PROJJSON or a PROJ string.
    /// </summary>
    /// <exception cref="InputException">The text is none of these.</exception>
    ReferenceSystem System(string definition);

    /// <summary>The table of some features: their attributes, then their coordinates and their area or length.</summary>
    ITable Table(FeatureSource features);
}

/// <summary>The features of a file, as its format reads them.</summary>
/// <param name="Attributes">The names of their attributes.</param>
/// <param name="Read">
/// Starts a pass. It gives the attributes of each feature as <see cref="RecordReader"/> takes cells, and its shape as
/// well-known binary, or null.
/// </param>
/// <param name="System">Their reference system as <see cref="IGeometry.System"/> takes it, or null for none.</param>
public sealed record FeatureSource(
    IReadOnlyList<string> Attributes,
    Func<IEnumerable<(object?[] Values, byte[]? Shape)>> Read,
    string? System
)
{
    /// <summary>0 for points, 1 for lines and 2 for polygons. If it is null, a pass finds out.</summary>
    public int? Dimension { get; init; }
}
