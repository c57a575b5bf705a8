namespace Sampling.Engine.Analysis.Estimation;

/// <summary>Weighting classes: within each, the respondents take over the design weight of the rest.</summary>
internal sealed class ResponseClasses
{
    private readonly Sample _sample;
    private readonly ImmutableArray<double> _counts;
    private readonly Func<int, string> _classOf;
    private readonly int _respondents;

    // For each row of the whole sample, its row among the respondents, or −1.
    private readonly int[] _responseOf;
    private readonly Dictionary<string, (List<int> Rows, double Rate)> _classes = [];

    public ResponseClasses(
        Sample sample,
        int[] responding,
        ImmutableArray<double> counts,
        Func<int, string> classOf,
        string variable
    )
    {
        (_sample, _counts, _classOf, _respondents) = (sample, counts, classOf, responding.Length);
        _responseOf =
        [
            .. Enumerable.Range(0, sample.Count).Select(row => Math.Max(-1, Array.BinarySearch(responding, row))),
        ];
        foreach (var rows in Enumerable.Range(0, sample.Count).GroupBy(row => classOf(sample.Units[row])))
        {
            _classes[rows.Key] = rows.Any(Responds)
                ? ([.. rows], rows.Where(Responds).Sum(Weight) / rows.Sum(Weight))
                : throw new InputException(
                    $"no sampled unit in '{rows.Key}' has a value of '{variable}', so nobody there can take over the weight. Name wider classes, as in `missing: {{classes: [COLUMN]}}`, or one class with `classes: []`."
                );
        }
    }

    /// <summary>The design followed by response, as an estimator needs to see it.</summary>
    public ISampler Thin(ISampler design, int units)
    {
        double[] rates =
        [
            .. Enumerable
                .Range(0, units)
                .Select(unit => _classes.TryGetValue(_classOf(unit), out var found) ? found.Rate : 1),
        ];
        ImmutableArray<double> Scale(ImmutableArray<double> values) =>
            [.. values.Select((value, unit) => value * rates[unit])];
        var traits = design.Traits with { FixedSize = design.Traits.FixedSize is null ? null : _respondents };
        return new Thinned(
            traits,
            Scale(design.As<IInclusionProbabilities>()?.InclusionProbabilities ?? _counts),
            Scale(_counts)
        );
    }

    /// <summary>The variance through both phases, from the design's own variance estimator.</summary>
    public IPreparedVariance Variance(IPreparedVariance design) => new TwoPhases(this, design);

    private bool Responds(int row) => _responseOf[row] >= 0;

    private double Weight(int row) => 1 / _counts[_sample.Units[row]];

    private sealed record Thinned(
        SamplerTraits Traits,
        ImmutableArray<double> InclusionProbabilities,
        ImmutableArray<double> ExpectedCounts
    ) : ISampler, IInclusionProbabilities, ISelectionCounts
    {
        public bool AreExact => false;

        public Sample Draw(RandomSource random) => throw new NotSupportedException("Response is observed, not drawn.");
    }

    /// <summary>
    /// Linearised over the whole sample, so that the design's formula applies as it stands: every row carries its
    /// class's mean, and a respondent its own residual too. That formula's finite population correction does not apply
    /// to response, so the share that it removes is put back (Shao and Steel 1999).
    /// </summary>
    private sealed class TwoPhases(ResponseClasses classes, IPreparedVariance design) : IPreparedVariance
    {
        public VarianceEstimate Estimate(Sample sample, PointEstimate estimate)
        {
            if (estimate.Contributions.Length != sample.Count)
            {
                throw new NotApplicableException(
                    "this estimator has no design-based variance. Use the variance estimator 'model'."
                );
            }

            var terms = new double[classes._sample.Count];
            var response = classes._classes.Sum(entry =>
                Linearise(entry.Key, entry.Value.Rows, entry.Value.Rate, estimate.Contributions, terms)
            );
            var sampling = design.Estimate(classes._sample, new(estimate.Total, terms.Freeze()));
            return new(
                sampling.Variance + response,
                Math.Min(sampling.DegreesOfFreedom, Math.Max(1, sample.Count - classes._classes.Count))
            );
        }

        /// <summary>Writes the terms of one class, and gives what must be added for its response.</summary>
        private double Linearise(
            string label,
            List<int> rows,
            double rate,
            ImmutableArray<double> contributions,
            double[] terms
        )
        {
            var (sampled, responded) = (rows.Count, rows.Count(classes.Responds));
            if (responded == 1 && sampled > 1)
            {
                throw new NotApplicableException(
                    $"only one unit responded{(label == "" ? "" : $" in '{label}'")}, which says nothing about the variance. Name wider classes, as in `missing: {{classes: [COLUMN]}}`."
                );
            }

            // Residuals about an estimated mean are too small. These factors make the result exact under simple random
            // sampling.
            var inflation = responded == sampled ? 1 : responded / (responded - 1.0);
            var stretch = responded == sampled ? 1 : Math.Sqrt(inflation * (sampled - 1) / sampled);
            var mean =
                rows.Where(classes.Responds).Sum(row => contributions[classes._responseOf[row]])
                / rows.Sum(classes.Weight);
            var added = 0.0;
            foreach (var row in rows)
            {
                var (unit, share) = (classes._sample.Units[row], classes.Weight(row) * mean);
                var residual = classes.Responds(row) ? contributions[classes._responseOf[row]] - (share / rate) : 0;
                terms[row] = share + (stretch * residual);
                added +=
                    ((design as IStageVariance)?.LaterStageShare(unit) ?? Math.Min(1, classes._counts[unit]))
                    * (1 - rate)
                    * inflation
                    * residual
                    * residual;
            }

            return added;
        }
    }
}
