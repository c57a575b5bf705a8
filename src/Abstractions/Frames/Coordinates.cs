namespace Sampling;

/// <summary>The columns that place the units of a frame.</summary>
/// <param name="Columns">One column for each dimension; longitude and then latitude if geographic.</param>
/// <param name="Geographic">Whether the columns are degrees on the globe.</param>
public sealed record Coordinates(IReadOnlyList<string> Columns, bool Geographic = false)
{
    /// <summary>The reference system, such as <c>EPSG:28992</c>, where the file names one.</summary>
    public string? ReferenceSystem { get; init; }

    /// <summary>What the first two columns mean on the ground, where the file or the config says.</summary>
    public ReferenceSystem? System { get; init; }
}
