using Sampling.Engine.Analysis.Estimation;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Says why an estimate should not be taken at face value, and what to do.</summary>
internal static class CautionText
{
    private const string DrawBySize =
        "Give large units a greater chance, or a take-all stratum; failing that, draw many more.";

    /// <summary>All that is to be said of an estimate; empty if nothing is.</summary>
    public static string Of(DomainEstimate result) => string.Join(' ', Sentences(result));

    public static IEnumerable<string> Sentences(DomainEstimate result)
    {
        var cautions = result.Cautions.Select(Of);
        return Lack(result) is { } lack ? cautions.Prepend(char.ToUpperInvariant(lack[0]) + lack[1..]) : cautions;
    }

    /// <summary>The first sentence of a caution, for a headline.</summary>
    public static string WithoutRemedy(string caution)
    {
        var end = caution.LastIndexOf(". ", StringComparison.Ordinal);
        return end < 0 ? caution : caution[..(end + 1)];
    }

    /// <summary>Why a part of the estimate is missing, as a clause; null if none is.</summary>
    public static string? Lack(DomainEstimate result) =>
        result.Shortfall switch
        {
            Shortfall.None => null,
            Shortfall.NoEstimate => $"there is no estimate, since {result.Reason}",
            Shortfall.NoUnits =>
                $"there is no estimate, since {result.Reason} Stratify by the domains, or predict them with a model.",
            Shortfall.NoVariance or Shortfall.NegativeVariance => $"there is no standard error, since {result.Reason}",
            Shortfall.NoFreedom =>
                $"there is no interval, and the standard error means nothing, since {result.Reason} Merge it with another domain.",
            _ => $"there is no interval, since {result.Reason}",
        };

    private static string Of(Caution caution)
    {
        var count = double.IsFinite(caution.Figure) ? Rounding.Count((long)caution.Figure) : "";
        return caution.Kind switch
        {
            CautionKind.NeverDrawn =>
                $"The design could never draw {count} of the units, so the sample says nothing of them and the interval does not allow for that. Give every unit a chance.",
            CautionKind.MissingCertaintyUnit =>
                $"There is no value for {count} of the certainty units, such as '{caution.Subject}', and no other unit is like them. Obtain or impute it.",
            CautionKind.FarFromWeightedMean =>
                $"This mean is a total over N, and is far from the weighted mean, {Rounding.Significant(caution.Figure)}. Unless the variable follows the size, name no `estimator`.",
            CautionKind.NegativeWeights =>
                $"The weight is negative for {count} of the units, so estimates can be impossible. Calibrate to fewer totals, or use raking or bounds under `weighting`.",
            CautionKind.Extrapolation =>
                $"The model predicts units far outside the sample's range of '{caution.Subject}', and the interval holds only if it is true there. Sample that whole range.",
            CautionKind.ExtremesMissed when caution.Subject is null =>
                "The frame has units or clusters that would weigh far more than any in the sample, so the interval may be much too short. Draw clusters by size, or raise the smallest probabilities.",
            CautionKind.ExtremesMissed =>
                $"The frame has units far more extreme in '{caution.Subject}' than any in the sample, so the interval may be much too short. {DrawBySize}",
            CautionKind.FewUnits =>
                $"It rests on only {count} randomly drawn units or clusters, so the interval holds only if their values are near normal. Draw more, or merge domains.",
            CautionKind.FewCases =>
                $"Only {count} of the sampled units or clusters differ from the rest, so the interval is rough. Draw more, or merge labels.",
            CautionKind.DroppedReplicates =>
                "Some replicates hold none of its units and were left out, so the standard error is rough. Merge domains, or name no `variance`.",
            CautionKind.QuantileAtEdge =>
                "So few sampled units lie beyond this quantile that its interval stops at the sample's most extreme value, and is too short. Draw more, or merge domains.",
            CautionKind.TiedQuantile =>
                "So many units share this value that the quantile's interval holds no other. The shares from `cdf` say more.",
            CautionKind.DetectionLimit =>
                "Values below the detection limit can move it by more than its standard error, which the interval does not allow for. See detection-limits.csv.",
            CautionKind.MayNotApply =>
                $"The missing values go with some labels of '{caution.Subject}'. If they do not apply to those units, this estimate is wrong, since their weight went to the others. Use `where` or `status`.",
            CautionKind.OmittedFromTotal =>
                "This total leaves out the units that have no value, so it is not that of the population. `missing: reweight` makes up for them.",
            _ =>
                $"A few units make much of the error, and the population may hold more extreme ones, so the interval may be too short. {DrawBySize}",
        };
    }
}
