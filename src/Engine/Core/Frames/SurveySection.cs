using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Core.Frames;

/// <summary>
/// A sample that was drawn elsewhere and has no frame, in place of <c>frame</c> and <c>draw</c>. Further keys go to the
/// file's format.
/// </summary>
/// <param name="Path">The file of sampled units, one to a row.</param>
/// <param name="Weight">The column of weights. By default they follow from <c>population</c>.</param>
/// <param name="Strata">The column of strata at each stage. A list in place of a column crosses several.</param>
/// <param name="Clusters">
/// The column of clusters at each stage. A label counts only within its stratum and its cluster of the stage before.
/// </param>
/// <param name="Population">
/// At each stage, the number of units or clusters that the stratum's were drawn from, or the fraction that was drawn:
/// a column or one number. A stage without it is taken as drawn with replacement.
/// </param>
/// <param name="Coordinates">The columns that place the units of a spread sample, for the local-mean variance.</param>
/// <param name="Replicates">Replicate weights that came with the data.</param>
/// <param name="Id">The column of unique ids. By default the row number, as the column <c>unit</c>.</param>
/// <param name="Format">The file's format. By default its extension.</param>
internal sealed record SurveySection(
    [InputFile] string Path,
    [Column] string? Weight = null,
    [Column(Text = true)] IReadOnlyList<IReadOnlyList<string>>? Strata = null,
    [Column(Text = true)] IReadOnlyList<string>? Clusters = null,
    IReadOnlyList<string>? Population = null,
    CoordinateSection? Coordinates = null,
    ReplicateSection? Replicates = null,
    [Column(Text = true)] string? Id = null,
    [FormatOfPath] Configured<IFileFormat>? Format = null
) : IValidatableObject
{
    public const string Key = "survey";

    /// <summary>The number of stages. A last one without clusters draws the rows themselves.</summary>
    public int Stages => new[] { 1, Strata?.Count ?? 0, Clusters?.Count ?? 0, Population?.Count ?? 0 }.Max();

    /// <summary>The file as a list of its own rows.</summary>
    public FrameSection AsFrame() => new(Path, Id: Id, Coordinates: Coordinates, Format: Format);

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        var most = (Clusters?.Count ?? 0) + 1;
        if (Strata?.Count > most)
        {
            yield return new(
                $"`strata` has an entry for each stage, and there are not {Strata.Count} stages. To cross columns in "
                    + $"one stage, write `strata: [[{string.Join(", ", Strata.SelectMany(stage => stage))}]]`.",
                [nameof(Strata)]
            );
        }

        if (Population?.Count > most)
        {
            yield return new(
                $"`population` has {Population.Count} entries, one for each stage, so `clusters` needs at least {Population.Count - 1}.",
                [nameof(Population)]
            );
        }

        if (Weight is null && (Population?.Count ?? 0) < Stages)
        {
            yield return new(
                "`survey` needs `weight`, or a `population` for every stage to work the weights out from."
            );
        }

        if (Replicates is not null && Coordinates is not null)
        {
            yield return new(
                "`replicates` and `coordinates` each decide the variance. Give one.",
                [nameof(Coordinates)]
            );
        }
    }
}

internal enum ReplicateCentre
{
    Estimate,
    Mean,
}

/// <summary>Replicate weights in the columns of a survey.</summary>
/// <param name="Columns">Their names, in which * stands for any letters.</param>
/// <param name="Scale">
/// What the squared departure of a replicate's estimate is multiplied by: one number, or one for each replicate. The
/// survey's documentation gives it.
/// </param>
/// <param name="Multipliers">Whether the columns multiply the weight, rather than replace it.</param>
/// <param name="Centre">What the departures are measured from: the full sample's estimate, or the replicates' mean.</param>
/// <param name="DegreesOfFreedom">By default one less than the number of replicates.</param>
internal sealed record ReplicateSection(
    [MinLength(1)] IReadOnlyList<string> Columns,
    [MinLength(1)] [Range(0.0, double.MaxValue)] IReadOnlyList<double> Scale,
    bool Multipliers = false,
    ReplicateCentre Centre = ReplicateCentre.Estimate,
    [Range(1.0, double.MaxValue)] double? DegreesOfFreedom = null
);
