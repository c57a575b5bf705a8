namespace Sampling.Weighting;

/// <summary>The weighting classes of one sample.</summary>
/// <param name="context">The sample.</param>
/// <param name="classOf">The class of any unit of the frame.</param>
/// <param name="within">The classes in words.</param>
internal sealed class ResponseClasses(AdjustmentContext context, Func<int, string> classOf, string within)
    : IPreparedAdjustment
{
    private const string Widen = "Name wider classes, as in `missing: {classes: [COLUMN]}`";

    private readonly ILookup<string, int> _rows = Enumerable
        .Range(0, context.Sample.Count)
        .ToLookup(row => classOf(context.Sample.Units[row]));

    public AdjustedWeights Adjust(ImmutableArray<double> weights)
    {
        List<ResponseClass> classes = [];
        var adjusted = new double[weights.Length];
        foreach (var members in _rows)
        {
            int[] rows = [.. members.Where(row => weights[row] != 0)];
            if (rows.Length == 0)
            {
                continue;
            }

            var rate = ResponseRate(members.Key, rows, weights);
            classes.Add(new(members.Key, rows, rate));
            foreach (var row in rows.Where(Responded))
            {
                adjusted[row] = weights[row] / rate;
            }
        }

        var rates = classes.ToDictionary(found => found.Label, found => found.Rate);
        return new(adjusted.Freeze())
        {
            Description =
                $"the respondents were reweighted{within}, which assumes that those who respond are like those who do not",
            Linearise = contributions => Linearise(classes, weights, contributions),
            ResponseRateOf = unit => rates.GetValueOrDefault(classOf(unit), 1),
        };
    }

    private bool Responded(int row) => context.Responded[row];

    private double ResponseRate(string label, int[] rows, ImmutableArray<double> weights)
    {
        if (!rows.Any(Responded))
        {
            throw new InputException(
                $"no sampled unit in '{label}' has a value of '{context.Variable}', so nobody there can take over the weight. "
                    + $"{Widen}, or one class with `classes: []`."
            );
        }

        return rows.Where(Responded).Sum(row => weights[row]) / rows.Sum(row => weights[row]);
    }

    /// <summary>
    /// Every row carries its class's mean, and a respondent its own residual too, so that the design's formula applies
    /// as it stands. That formula's finite population correction does not apply to response (Shao and Steel 1999).
    /// </summary>
    private StepContributions Linearise(
        List<ResponseClass> classes,
        ImmutableArray<double> weights,
        ImmutableArray<double> contributions
    )
    {
        var terms = new double[weights.Length];
        var responseVariances = new double[weights.Length];
        foreach (var (label, rows, rate) in classes)
        {
            var (inflation, stretch) = SmallSampleFactors(label, rows.Length, rows.Count(Responded));
            var mean = rows.Where(Responded).Sum(row => contributions[row]) / rows.Sum(row => weights[row]);
            foreach (var row in rows)
            {
                var share = weights[row] * mean;
                var residual = Responded(row) ? contributions[row] - (share / rate) : 0;
                terms[row] = share + (stretch * residual);
                responseVariances[row] = (1 - rate) * inflation * residual * residual;
            }
        }

        var respondents = classes.Sum(found => found.Rows.Count(Responded));
        return new(terms.Freeze())
        {
            ResponseVariances = responseVariances.Freeze(),
            DegreesOfFreedom = Math.Max(1, respondents - classes.Count),
        };
    }

    // Residuals about an estimated mean are too small. These factors make the result exact under simple random
    // sampling.
    private static (double Inflation, double Stretch) SmallSampleFactors(string label, int sampled, int responded)
    {
        if (responded == sampled)
        {
            return (1, 1);
        }

        if (responded == 1)
        {
            var where = label == "" ? "" : $" in '{label}'";
            throw new NotApplicableException(
                $"only one unit responded{where}, which says nothing about the variance. {Widen}."
            );
        }

        var inflation = responded / (responded - 1.0);
        return (inflation, Math.Sqrt(inflation * (sampled - 1) / sampled));
    }

    private sealed record ResponseClass(string Label, int[] Rows, double Rate);
}
