using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Tasks.Draw;

/// <summary>A file of legacy sites: its path alone, or with further keys. They count towards n.</summary>
/// <param name="Path">The file. Its sites are found in the frame by id, or else by place.</param>
/// <param name="Id">The column that holds the frame's ids, if it has another name in this file.</param>
/// <param name="Coordinates">The two columns that place the sites, east first. By default the file's geometry, or the frame's columns.</param>
/// <param name="Crs">The reference system of those columns, if it is not the frame's.</param>
/// <param name="Avoidance">
/// The share of their probability that the units around a legacy site give up. At 0 the sites repel nothing.
/// </param>
/// <param name="Format">The file's format. By default its extension.</param>
internal sealed record LegacySection(
    [Shorthand] [InputFile] string Path,
    string? Id = null,
    [Length(2, 2)] IReadOnlyList<string>? Coordinates = null,
    string? Crs = null,
    [Range(0.0, 0.99)] double Avoidance = 0.75,
    [FormatOfPath] Configured<IFileFormat>? Format = null
);
