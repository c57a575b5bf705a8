namespace Sampling.Systematic;

/// <summary>Joins independent samples of one design, which may share units (Törnqvist 1963).</summary>
internal sealed class RepeatedSampler
    : ISampler,
        IInclusionProbabilities,
        ISelectionCounts,
        IJointProbabilities,
        IEnumerableSupport,
        IReplicated
{
    private const string ReplicateColumn = "replicate";
    private readonly ISampler _each;
    private readonly int _times;
    private readonly IInclusionProbabilities _once;
    private readonly IJointProbabilities? _joint;
    private readonly IEnumerableSupport? _support;

    public RepeatedSampler(ISampler each, int times)
    {
        if (
            each.As<IInclusionProbabilities>() is not { } once
            || each.Traits.WithReplacement
            || each.Traits.UsesPermanentNumbers
        )
        {
            throw new NotApplicableException(
                "multiple starts need a design with inclusion probabilities that draws afresh each time, "
                    + "without replacement. Change `of`."
            );
        }

        _each = each;
        _times = times;
        _once = once;
        _joint = each.As<IJointProbabilities>();
        _support = each.As<IEnumerableSupport>();
        InclusionProbabilities = ImmutableArray.CreateRange(once.InclusionProbabilities, AtLeastOnce);
        ExpectedCounts = ImmutableArray.CreateRange(once.InclusionProbabilities, probability => times * probability);
        Traits = new()
        {
            FixedSize = times * each.Traits.FixedSize,
            WithReplacement = true,
            Variance = ReplicateVariance.Id,
        };
    }

    public SamplerTraits Traits { get; }

    public ImmutableArray<double> InclusionProbabilities { get; }

    public ImmutableArray<double> ExpectedCounts { get; }

    public bool AreExact => _once.AreExact;

    public bool AllPairsPossible => true;

    public double SupportSize => Math.Pow(_support!.SupportSize, _times);

    public T? As<T>()
        where T : class =>
        (typeof(T) == typeof(IJointProbabilities) && _joint is null)
        || (typeof(T) == typeof(IEnumerableSupport) && _support is null)
            ? null
            : this as T;

    public Sample Draw(RandomSource random) => Joined([.. Enumerable.Range(0, _times).Select(_ => _each.Draw(random))]);

    public double JointProbability(int first, int second)
    {
        var either =
            _once.InclusionProbabilities[first]
            + _once.InclusionProbabilities[second]
            - _joint!.JointProbability(first, second);
        return first == second
            ? InclusionProbabilities[first]
            : InclusionProbabilities[first] + InclusionProbabilities[second] - AtLeastOnce(either);
    }

    public double ExpectedProduct(int first, int second) =>
        _joint is null
            ? double.NaN
            : (_times * _joint.JointProbability(first, second))
                + (
                    _times * (_times - 1.0) * _once.InclusionProbabilities[first] * _once.InclusionProbabilities[second]
                );

    public IEnumerable<(Sample Sample, double Probability)> Support()
    {
        var listed = _support!.Support().ToArray();
        return Subsets
            .Product([.. Enumerable.Repeat((listed.Length, 1), _times)])
            .Select(choice =>
                (
                    Joined(Array.ConvertAll(choice, index => listed[index].Sample)),
                    choice.Aggregate(1.0, (product, index) => product * listed[index].Probability)
                )
            );
    }

    public IEnumerable<ReplicateGroup> Totals(Sample sample, ImmutableArray<double> contributions)
    {
        var column = sample.Column(ReplicateColumn);
        if (sample.Count != (Traits.FixedSize ?? sample.Count))
        {
            throw ReplicateVariance.NotWhole();
        }

        var totals = new double[_times];
        for (var row = 0; row < sample.Count; row++)
        {
            if (
                !int.TryParse(column?[row], System.Globalization.CultureInfo.InvariantCulture, out var replicate)
                || replicate < 1
                || replicate > _times
            )
            {
                throw new InputException(
                    $"a sample of starts drawn with replacement needs its column '{ReplicateColumn}', from 1 "
                        + $"to {_times}. Use the sample as it was drawn."
                );
            }

            totals[replicate - 1] += contributions[row];
        }

        return [new(totals, 1)];
    }

    private static Sample Joined(Sample[] parts)
    {
        int[] labels = [.. parts.SelectMany((part, index) => Enumerable.Repeat(index + 1, part.Count))];
        return new(
            [.. parts.SelectMany(part => part.Units)],
            [OutputColumn.Numbers(ReplicateColumn, labels.Length, row => labels[row])]
        );
    }

    // 1 − (1 − p)^m as a geometric sum, which keeps its digits when p is small.
    private double AtLeastOnce(double probability)
    {
        var sum = 0.0;
        for (var draw = 0; draw < _times; draw++)
        {
            sum = 1 + ((1 - probability) * sum);
        }

        return Math.Min(1, probability * sum);
    }
}
