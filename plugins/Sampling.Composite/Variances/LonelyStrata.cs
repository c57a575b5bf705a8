namespace Sampling.Composite;

/// <summary>One stratum's part in the error of an estimate.</summary>
/// <param name="Label">The stratum's label.</param>
/// <param name="Total">The sum of the contributions of its randomly drawn rows.</param>
/// <param name="Size">The number of units that those rows stand for.</param>
internal sealed record StratumError(string Label, double Total, Func<int> Size)
{
    public VarianceEstimate Estimate { get; init; }

    /// <summary>Why the stratum gives no variance of its own, if it does not.</summary>
    public string? Refusal { get; init; }

    /// <summary>Whether the estimate is for a domain that has nothing to do with the stratum.</summary>
    public bool IsOutsideDomain { get; init; }

    public static StratumError Of(
        string label,
        Part part,
        IPreparedVariance variance,
        Sample sample,
        PointEstimate estimate
    )
    {
        var terms = estimate.Contributions;
        var counts = part.Counts!.Value;
        bool IsRandom(double count) => count > 0 && (count < 1 || part.Sampler.Traits.WithReplacement);
        var error = new StratumError(label, terms.Where((_, row) => IsRandom(counts[sample.Units[row]])).Sum(), () =>
            counts.Count(IsRandom)
        )
        {
            IsOutsideDomain = estimate.RowsInDomain is { IsEmpty: true } && terms.All(term => term == 0),
        };
        try
        {
            return error with { Estimate = variance.Estimate(sample, estimate) };
        }
        catch (NotApplicableException refusal)
        {
            return error with { Refusal = refusal.Problems[0].Message };
        }
    }
}

/// <summary>Sums the strata's variances, and stands in for those that have none.</summary>
/// <param name="remedy">What stands in.</param>
/// <param name="diagnostics">Where to say so.</param>
/// <param name="areClusters">Whether the strata are the drawn clusters, which are the strata of the next stage.</param>
internal sealed class LonelyStrata(LonelyRemedy remedy, IDiagnostics diagnostics, bool areClusters = false)
{
    public VarianceEstimate Sum(List<StratumError> strata)
    {
        var reached = strata.FindAll(stratum => !stratum.IsOutsideDomain);
        if (reached.Count == 0 && strata.Count > 0)
        {
            return new(0, double.PositiveInfinity);
        }

        // Pairing and centring compare a lonely stratum with the rest, whose zeros count too.
        var comparesStrata =
            remedy is LonelyRemedy.Collapse or LonelyRemedy.Centre
            && reached.Exists(stratum => stratum.Refusal is not null);
        return SumAll(comparesStrata ? strata : reached);
    }

    private VarianceEstimate SumAll(List<StratumError> strata)
    {
        var (variance, freedom) = (0.0, 0.0);
        List<StratumError> lonely = [];
        foreach (var stratum in strata)
        {
            variance += stratum.Estimate.Variance;
            freedom += stratum.Estimate.DegreesOfFreedom;
            if (stratum.Refusal is not null)
            {
                lonely.Add(stratum);
            }
        }

        if (lonely.Count == 0)
        {
            return strata.Count > 0
                ? new(variance, freedom)
                : throw new NotApplicableException(
                    "no unit was drawn at random, which says nothing about the variance."
                );
        }

        var others = strata.Count - lonely.Count;
        ReportLonely(lonely, others);
        var added = remedy switch
        {
            LonelyRemedy.Collapse => Collapse(lonely, strata),
            LonelyRemedy.Centre => Centre(lonely, strata, freedom + strata.Count),
            LonelyRemedy.Average => new(variance / others * lonely.Count, 0),
            _ => default,
        };
        return new(variance + added.Variance, Math.Max(1, freedom + added.DegreesOfFreedom));
    }

    // Warns that the remedy is used, or refuses if it cannot be.
    private void ReportLonely(List<StratumError> lonely, int others)
    {
        var (one, many) = areClusters ? ("cluster", "clusters") : ("stratum", "strata");
        var id = areClusters ? MultistageVariance.Id : StratifiedVariance.Id;
        var names = Stratified.Name([.. lonely.Select(stratum => stratum.Label)], one, many);
        if (remedy == LonelyRemedy.Refuse)
        {
            throw new NotApplicableException(
                $"no variance can be estimated in {names}: {lonely[0].Refusal} Or choose a remedy with "
                    + $"`variance: {{type: {id}, lonely: collapse}}`: "
                    + $"'collapse' pairs such {many} and 'centre' compares them with the overall mean, both "
                    + "erring high; 'average' borrows from the others; 'certainty' counts nothing for them."
            );
        }

        var needsOthers = lonely.Count == 1 || remedy is LonelyRemedy.Average or LonelyRemedy.Certainty;
        if (others == 0 && needsOthers)
        {
            throw new NotApplicableException(
                $"no variance can be estimated in {names}, and no other {one} has one to go by. "
                    + $"`lonely: collapse` needs two {many} or more."
            );
        }

        diagnostics.Warn(
            $"no variance can be estimated in {names}, so the remedy "
                + $"'{remedy.ToString().ToLowerInvariant()}' stands in for it."
        );
    }

    // Each stratum's degrees of freedom are its first-stage units less one.
    private static VarianceEstimate Centre(List<StratumError> lonely, List<StratumError> strata, double firstStageUnits)
    {
        var mean = strata.Sum(stratum => stratum.Total) / firstStageUnits;
        return new(lonely.Sum(stratum => Math.Pow(stratum.Total - mean, 2)), lonely.Count - 1);
    }

    /// <summary>
    /// Pairs in frame order, with a last three if need be, allowing for their sizes (Hansen, Hurwitz and Madow 1953).
    /// </summary>
    private static VarianceEstimate Collapse(List<StratumError> lonely, List<StratumError> strata)
    {
        if (lonely is [var only])
        {
            var index = strata.IndexOf(only);
            var neighbour = strata[index == 0 ? 1 : index - 1];
            return new(Math.Pow(only.Total - (neighbour.Total * only.Size() / neighbour.Size()), 2), 1);
        }

        // Neighbours are paired, and an odd one out joins the last pair.
        var lastPair = (lonely.Count / 2) - 1;
        var groups = lonely.Index().GroupBy(entry => Math.Min(entry.Index / 2, lastPair), entry => entry.Item);
        var variance = 0.0;
        foreach (var group in groups)
        {
            var count = group.Count();
            var perUnit = group.Sum(stratum => stratum.Total) / group.Sum(stratum => stratum.Size());
            variance +=
                count / (count - 1.0) * group.Sum(stratum => Math.Pow(stratum.Total - (perUnit * stratum.Size()), 2));
        }

        return new(variance, lonely.Count - (lonely.Count / 2));
    }
}
