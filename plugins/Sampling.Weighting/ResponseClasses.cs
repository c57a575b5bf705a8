namespace Sampling.Weighting;

/// <summary>The weighting classes of one sample.</summary>
/// <param name="context">The sample.</param>
/// <param name="classes">The class of each row.</param>
/// <param name="classOfUnit">The class of any unit of the frame, where the frame tells it.</param>
/// <param name="within">The classes in words.</param>
internal sealed class ResponseClasses(
    AdjustmentContext context,
    Labelling classes,
    Func<int, string>? classOfUnit,
    string within
) : IPreparedAdjustment
{
    private const string Widen = "Name wider classes, as in `missing: {classes: [COLUMN]}`";

    public AdjustedWeights Adjust(ImmutableArray<double> weights)
    {
        var tallies = Tally(weights);
        var adjusted = new double[weights.Length];
        for (var row = 0; row < adjusted.Length; row++)
        {
            if (weights[row] != 0 && context.Responded[row])
            {
                adjusted[row] = weights[row] / tallies[classes.Codes[row]].Rate;
            }
        }

        return new(adjusted.Freeze())
        {
            Description =
                $"the respondents were reweighted{within}, which assumes that those who respond are like those who do not",
            Regression = new(() => Regression(tallies, weights)),
            ResponseRateOf = RateOfUnit(tallies),
        };
    }

    private ClassTally[] Tally(ImmutableArray<double> weights)
    {
        var tallies = new ClassTally[classes.Labels.Count];
        for (var row = 0; row < weights.Length; row++)
        {
            if (weights[row] != 0)
            {
                tallies[classes.Codes[row]].Add(weights[row], context.Responded[row]);
            }
        }

        var silent = Array.FindIndex(tallies, tally => tally is { Sampled: > 0, Responded: 0 });
        return silent < 0
            ? tallies
            : throw new InputException(
                $"no sampled unit in '{classes.Labels[silent]}' has a value of '{context.Variable}', so nobody there can take over the weight. "
                    + $"{Widen}, or one class with `classes: []`."
            );
    }

    private Func<int, double>? RateOfUnit(ClassTally[] tallies)
    {
        if (classOfUnit is null)
        {
            return null;
        }

        var rates = new Lazy<Dictionary<string, double>>(() =>
            classes
                .Labels.Zip(tallies)
                .Where(pair => pair.Second.Sampled > 0)
                .DistinctBy(pair => pair.First)
                .ToDictionary(pair => pair.First, pair => pair.Second.Rate)
        );
        return unit => rates.Value.GetValueOrDefault(classOfUnit(unit), 1);
    }

    /// <summary>
    /// Every row carries its class's mean, and a respondent its own residual too, so that the design's formula applies
    /// as it stands. That formula's finite population correction does not apply to response (Shao and Steel 1999).
    /// </summary>
    private StepRegression Regression(ClassTally[] tallies, ImmutableArray<double> weights)
    {
        var factors = tallies.Select((tally, code) => SmallSampleFactors(classes.Labels[code], tally)).ToArray();
        ImmutableArray<double> OfRows(Func<double, ClassTally, SmallSample, double> ofRespondent, double ofOthers = 0)
        {
            var values = new double[weights.Length];
            for (var row = 0; row < values.Length; row++)
            {
                var code = classes.Codes[row];
                values[row] =
                    weights[row] != 0 && context.Responded[row]
                        ? ofRespondent(weights[row], tallies[code], factors[code])
                        : ofOthers * weights[row];
            }

            return values.Freeze();
        }

        return new(
            RegressionTerms.OfClasses(classes.Codes, tallies.Length),
            OfRows((_, tally, _) => 1 / tally.Weight),
            sums => sums,
            new(
                OfRows((weight, tally, small) => weight * ((small.Stretch / tally.Rate) - 1), ofOthers: -1),
                OfRows((_, _, small) => small.Stretch)
            )
        )
        {
            ResponseErrors = new(
                OfRows((weight, tally, small) => small.ResponseError * weight / tally.Rate),
                OfRows((_, _, small) => small.ResponseError)
            ),
            DegreesOfFreedom = Math.Max(1, tallies.Sum(tally => Math.Max(0, tally.Responded - 1))),
        };
    }

    // Residuals about an estimated mean are too small. These factors make the result exact under simple random
    // sampling.
    private static SmallSample SmallSampleFactors(string label, ClassTally tally)
    {
        if (tally.Responded == tally.Sampled)
        {
            return new(1, 0);
        }

        if (tally.Responded == 1)
        {
            var where = label == "" ? "" : $" in '{label}'";
            throw new NotApplicableException(
                $"only one unit responded{where}, which says nothing about the variance. {Widen}."
            );
        }

        var inflation = tally.Responded / (tally.Responded - 1.0);
        return new(
            Math.Sqrt(inflation * (tally.Sampled - 1) / tally.Sampled),
            Math.Sqrt(Math.Max(0, 1 - tally.Rate) * inflation)
        );
    }

    /// <summary>What a respondent's residual is multiplied by: in its contribution, and in its error due to response.</summary>
    private readonly record struct SmallSample(double Stretch, double ResponseError);

    /// <summary>The rows of one class that have weight.</summary>
    private struct ClassTally
    {
        private double _respondingWeight;

        public int Sampled { get; private set; }

        public int Responded { get; private set; }

        public double Weight { get; private set; }

        public readonly double Rate => _respondingWeight / Weight;

        public void Add(double weight, bool responded)
        {
            Sampled++;
            Weight += weight;
            if (responded)
            {
                Responded++;
                _respondingWeight += weight;
            }
        }
    }
}
