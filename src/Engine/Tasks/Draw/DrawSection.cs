using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Frames;

namespace Sampling.Engine.Tasks.Draw;

/// <summary>The sample to draw.</summary>
/// <param name="Design">How to choose the units.</param>
/// <param name="N">The sample size. It may be left out where the design's own options settle it.</param>
/// <param name="Repeat">
/// A number of independent samples to write to <c>samples.csv</c>. The first is also <c>sample.csv</c>.
/// </param>
/// <param name="SaveProbabilities">Whether to write every unit's probability to <c>probabilities.csv</c>.</param>
/// <param name="Formats">
/// Further formats to write the sample and its reserves in: <c>xlsx</c>, <c>geojson</c>, <c>gpkg</c>, <c>gpx</c> or
/// <c>kml</c>.
/// </param>
/// <param name="MinimumDistance">
/// The least distance between any two sites, reserves included: metres, or without a reference system the unit of the
/// coordinates. The inclusion probabilities are corrected for it.
/// </param>
/// <param name="Extends">The folder of an earlier run, whose sample is kept and enlarged to n.</param>
/// <param name="Legacy">A file of sites that must be in the sample, with the rest spread around them.</param>
/// <param name="Panels">
/// Panels to divide the sample into: a list of names, or each name with its size. Those without a size share the rest.
/// </param>
/// <param name="ReserveOrder">Whether <c>reserve_order</c> counts within each stratum, or through the whole file.</param>
internal sealed record DrawSection(
    Configured<IDesign> Design,
    [Range(1, FrameSection.MostUnits)] int? N = null,
    [Range(1, int.MaxValue)] int? Repeat = null,
    bool SaveProbabilities = false,
    IReadOnlyList<Configured<IFileFormat>>? Formats = null,
    [Range(0.0, 1e100, MinimumIsExclusive = true)] double? MinimumDistance = null,
    Located<string>? Extends = null,
    LegacySection? Legacy = null,
    Located<IReadOnlyDictionary<string, int?>>? Panels = null,
    [Formerly("overall")] ReserveOrder ReserveOrder = ReserveOrder.Stratum
) : IValidatableObject
{
    public IEnumerable<Configured<IFileFormat>> FurtherFormats =>
        Formats?.Where(format => $"sample.{format.Id}" != SampleFile.Name).DistinctBy(format => format.Id) ?? [];

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        foreach (var format in FurtherFormats.Where(format => format.Value is not IWritableFormat))
        {
            yield return new($"the format '{format.Id}' can be read but not written.", [nameof(Formats)]);
        }

        if (Extends is not null && Repeat is not null)
        {
            yield return new(
                "`repeat` draws independent samples, and with `extends` all would share the earlier one. Leave one out.",
                [nameof(Repeat)]
            );
        }

        if (Panels is { Value: var panels } && (panels.Count < 2 || panels.Values.Any(size => size < 1)))
        {
            yield return new(
                "`panels` names two or more panels, as in [north, south] or {annual: 20, odd: 10, even: 10}. A size is at least 1.",
                [nameof(Panels)]
            );
        }
    }
}

internal enum ReserveOrder
{
    Stratum,
    Overall,
}
