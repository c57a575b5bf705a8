namespace Sampling;

/// <summary>The columns that place the units of a frame.</summary>
/// <param name="Columns">One column for each dimension; longitude and then latitude if geographic.</param>
/// <param name="Geographic">Whether the columns are degrees on the globe.</param>
public sealed record Coordinates(IReadOnlyList<string> Columns, bool Geographic = false);
