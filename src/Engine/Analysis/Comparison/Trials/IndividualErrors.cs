namespace Sampling.Engine.Analysis.Comparison.Trials;

/// <summary>
/// Each unit's mean squared error of prediction over the samples of a design (Zhang and Thomsen 2005, section 2.2).
/// </summary>
/// <param name="population">The truth.</param>
/// <param name="predictor">The estimator.</param>
/// <param name="knowsOwnErrors">
/// Whether the estimator assumes the true model, so that the errors that it states are right and no values are needed.
/// </param>
/// <param name="groups">The rows to keep the errors in, if any.</param>
internal sealed class IndividualErrors(
    Population population,
    IUnitPredictor predictor,
    bool knowsOwnErrors,
    UnitGroups? groups
)
{
    /// <summary>Tallies the units' errors.</summary>
    /// <param name="samples">The samples, listed or drawn.</param>
    /// <param name="probabilities">For drawn samples, the inclusion probabilities, if the design has them.</param>
    /// <param name="seed">The seed of the populations.</param>
    public Tally Run(
        IEnumerable<(Sample Sample, double Weight, int Replicate)> samples,
        IInclusionProbabilities? probabilities,
        long seed
    )
    {
        var count = population.Frame.Count;
        double[] errors = new double[count],
            sums = new double[count],
            drawn = new double[count];
        double[] values = knowsOwnErrors ? [] : [.. population.Means],
            predictions = new double[values.Length];
        var (tally, total) = (new Tally(), 0.0);
        foreach (var (sample, weight, replicate) in samples)
        {
            try
            {
                WriteErrors(sample, seed, replicate, values, predictions, errors);
            }
            catch (NotApplicableException exception)
            {
                tally.NoEstimate += new Failures(weight, Failures.ReasonOf(exception));
                continue;
            }

            total += weight;
            for (var unit = 0; unit < count; unit++)
            {
                sums[unit] += weight * errors[unit];
            }

            foreach (var unit in sample.Units.Distinct())
            {
                drawn[unit] += weight;
            }
        }

        // A unit errs only when it is left out. Its stated chance of that replaces the simulated one, whose noise would
        // inflate the variation between units.
        var stated = probabilities is { AreExact: true } ? probabilities.InclusionProbabilities : default;
        if (total == 0)
        {
            return tally;
        }

        for (var unit = 0; unit < count; unit++)
        {
            var leftOut = total - drawn[unit];
            errors[unit] =
                stated.IsDefault || leftOut <= 0 ? sums[unit] / total : (1 - stated[unit]) * sums[unit] / leftOut;
            drawn[unit] = stated.IsDefault ? drawn[unit] / total : stated[unit];
            tally.Individual += Average.Of(errors[unit], 1);
        }

        tally.Profile = groups is null ? null : new(groups.Means(errors), groups.Means(drawn));
        return tally;
    }

    private void WriteErrors(
        Sample sample,
        long seed,
        int replicate,
        double[] values,
        double[] predictions,
        double[] errors
    )
    {
        if (knowsOwnErrors)
        {
            predictor.MeanSquaredErrors(sample, errors);
            return;
        }

        if (!population.IsKnown)
        {
            population.Draw(seed, replicate, values);
        }

        predictor.Predict(sample, [.. sample.Units.Select(unit => values[unit])], predictions, errors);
        for (var unit = 0; unit < errors.Length; unit++)
        {
            errors[unit] = (predictions[unit] - values[unit]) * (predictions[unit] - values[unit]);
        }
    }
}
