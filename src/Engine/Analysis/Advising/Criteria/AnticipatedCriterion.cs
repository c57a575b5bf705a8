using Sampling.Engine.Analysis.Comparison;

namespace Sampling.Engine.Analysis.Advising.Criteria;

/// <summary>
/// The anticipated errors of several variables and domains, over the ways in which they may depart from their columns.
/// </summary>
internal sealed class AnticipatedCriterion : Criterion
{
    private const int ExampleCount = 12;

    private readonly Frame _frame;
    private readonly long _seed;
    private readonly IReadOnlyList<AnticipatedVariable> _variables;
    private readonly DepartureCase[][] _cases;
    private readonly Lazy<IReadOnlyList<Population>> _examples;

    public AnticipatedCriterion(Frame frame, AdviceRequest request)
        : this(
            frame,
            request.Seed,
            [.. request.Targets.Select(target => new AnticipatedVariable(frame, target, request))],
            null
        ) { }

    private AnticipatedCriterion(
        Frame frame,
        long seed,
        IReadOnlyList<AnticipatedVariable> variables,
        double? closeness
    )
    {
        (_frame, _seed, _variables) = (frame, seed, variables);
        _cases = [.. variables.Select(variable => variable.Cases(closeness is { } only ? [only] : null))];
        Quantities = [.. variables.Zip(_cases).SelectMany(pair => QuantitiesOf(pair.First, pair.Second[0].Departure))];
        _examples = new(DrawExamples);
    }

    public override int Cases => _cases[0].Length;

    /// <summary>The number of cases of one closeness, which come together.</summary>
    public int CasesOfCloseness => IsKnown ? 1 : ProxyModel.Shapes * (Likenesses.Count() + 1);

    public override IReadOnlyList<Quantity> Quantities { get; }

    public override bool IsKnown => _variables[0].Target.Proxy is null;

    public IEnumerable<Likeness> Likenesses => _variables[0].Likenesses;

    /// <summary>The same, with every proxy at one closeness.</summary>
    public AnticipatedCriterion At(double closeness) => new(_frame, _seed, _variables, closeness);

    public override double Errors(WeightedUnits sample, Span<double> squares)
    {
        var (first, start) = (0.0, 0);
        for (var index = 0; index < _variables.Count; index++)
        {
            var error = _variables[index].Errors(sample, _cases[index], squares[start..], Quantities.Count);
            first = index == 0 ? error : first;
            start += _variables[index].Domains.Labels.Count;
        }

        return first;
    }

    // Linearised at the expected values of the first variable, which is exact for any estimator that is linear.
    public override double Errors(Sample sample, IPreparedEstimator estimator, int replicate, Span<double> squares)
    {
        double[] values = [.. sample.Units.Select(unit => _variables[0].Expected(_cases[0][0].Departure, unit))];
        var estimate = estimator.Estimate(sample, values).Total;
        var step = 1e-3 * (values.Select(Math.Abs).DefaultIfEmpty().Average() is > 0 and var size ? size : 1);
        var weights = new double[values.Length];
        var constant = estimate;
        for (var row = 0; row < values.Length; row++)
        {
            var value = values[row];
            values[row] = value + step;
            weights[row] = (estimator.Estimate(sample, values).Total - estimate) / step;
            values[row] = value;
            constant -= weights[row] * value;
        }

        return Errors(new(sample.Units.AsSpan(), weights, constant), squares);
    }

    public override double[] UnitVariances() =>
        [
            .. from index in Enumerable.Range(0, Cases)
            from pair in _variables.Zip(_cases)
            from domain in Enumerable.Range(0, pair.First.Domains.Labels.Count)
            select pair.First.UnitVariance(pair.Second[index], domain),
        ];

    public override double[] Screen(ImmutableArray<double> probabilities, double rate)
    {
        double Loss(int index) =>
            _variables
                .Zip(_cases)
                .SelectMany(pair => pair.First.Bounds(pair.Second[index], probabilities, rate))
                .Zip(Quantities, (bound, quantity) => bound / quantity.Allowed)
                .Max();
        return [.. Enumerable.Range(0, CasesOfCloseness).Where(index => _cases[0][index].Pattern < 0).Select(Loss)];
    }

    public override IReadOnlyList<Population> Examples() => _examples.Value;

    private static IEnumerable<Quantity> QuantitiesOf(AnticipatedVariable variable, Departure departure) =>
        variable.Domains.Labels.Select(
            (label, domain) =>
                new Quantity(
                    variable.Target,
                    variable.Target.By.Count == 0 ? null : label,
                    variable.ExpectedTotal(departure, domain),
                    variable.Target.Cv,
                    variable.Magnitude(departure, domain)
                )
        );

    private List<Population> DrawExamples()
    {
        var known = Population.Known(_frame, _variables[0].Target.Column);
        Population Example(int index) =>
            known.With(
                _variables[0]
                    .Draw(_cases[0][index * CasesOfCloseness / ExampleCount], new(_seed, "advise-example", index))
            );
        return IsKnown ? [known] : [.. Enumerable.Range(0, ExampleCount).Select(Example)];
    }
}
