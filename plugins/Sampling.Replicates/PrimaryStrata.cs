using Sampling.Reporting;

namespace Sampling.Replicates;

/// <summary>The primary units of one sample, stratum by stratum, as replicates vary them.</summary>
internal sealed class PrimaryStrata
{
    // Beyond this share of the clusters, the variance within them that the correction takes out is worth a warning.
    private const double NotableFraction = 0.1;

    private readonly FirstStage _stage;
    private readonly bool _corrects;
    private readonly long _seed;

    /// <exception cref="NotApplicableException">A stratum has only one primary unit.</exception>
    public PrimaryStrata(EstimationContext context, Sample sample, bool corrects)
    {
        _stage = FirstStage.Of(context.Sampler, sample);
        _corrects = corrects;
        _seed = context.Seed;
        Strata = new Labelling(_stage.Strata, new string[_stage.StratumSizes.Count]).Groups();
        if (Array.Find(Strata, members => members.Length == 1) is [var lonely])
        {
            var label = context.Sampler.As<IStrata>()?.StratumOf(_stage.Units[lonely].First);
            throw new NotApplicableException(
                $"only one unit or cluster was drawn at random{(label is null ? "" : $" in stratum '{label}'")}, "
                    + "so no replicate can vary it. Merge strata, or name no `variance`."
            );
        }

        WarnOfWhatIsLeftOut(context);
    }

    /// <summary>The primary units of each stratum.</summary>
    public int[][] Strata { get; }

    public int Count => _stage.Units.Count;

    /// <summary>The primary units less the strata; infinite for a census.</summary>
    public double DegreesOfFreedom => Count == 0 ? double.PositiveInfinity : Count - Strata.Length;

    /// <summary>A primary unit's finite population correction.</summary>
    public double Correction(int primary) => _corrects ? _stage.Units[primary].Unsampled : 1;

    /// <summary>A generator that the study's seed decides.</summary>
    public RandomSource Random(string purpose, int index) => new(_seed, purpose, index);

    /// <summary>A stratum's primary units dealt at random into groups that differ by at most one in size.</summary>
    public int[][] Deal(int stratum, int groups)
    {
        int[] members = [.. Strata[stratum]];
        if (groups < members.Length)
        {
            Random("replicate groups", stratum).Shuffle<int>(members);
        }

        int Start(int group) => (int)((long)members.Length * group / groups);
        return [.. Enumerable.Range(0, groups).Select(group => members[Start(group)..Start(group + 1)])];
    }

    /// <summary>Gives each row the factor of its primary unit. A row that is certain keeps its weight.</summary>
    public void Spread(ReadOnlySpan<double> ofPrimaries, Span<double> factors)
    {
        var primaries = _stage.OfRows.AsSpan();
        for (var row = 0; row < primaries.Length; row++)
        {
            factors[row] = primaries[row] < 0 ? 1 : ofPrimaries[primaries[row]];
        }
    }

    private void WarnOfWhatIsLeftOut(EstimationContext context)
    {
        var sampler = context.Sampler;
        var hasClusters = _stage.Units.Any(unit => unit.Size > 1);
        if (sampler.Traits.FixedSize is null && !hasClusters && context.Estimator?.As<IFixedWeights>() is not null)
        {
            context.Diagnostics.Warn(
                "the sample size is random, and replicates leave out the error that this causes in a total."
            );
        }

        var isSubsampled =
            sampler.As<IStatedStages>()?.Stages.Count > 1
            || _stage.Units.Sum(unit => (long)unit.Size) > _stage.OfRows.Count(primary => primary >= 0);
        if (
            _corrects
            && isSubsampled
            && Count > 0
            && _stage.Units.Average(unit => 1 - unit.Unsampled) is > NotableFraction and var fraction
        )
        {
            context.Diagnostics.Warn(
                $"the clusters were drawn with a chance of about {Rounding.Percent(Math.Round(fraction, 2))}, and replicates "
                    + "leave out that share of the variance within them, so standard errors may be too small. "
                    + "`correction: false` under `variance` errs high instead."
            );
        }
    }
}
