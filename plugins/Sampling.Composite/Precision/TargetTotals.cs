using Sampling.Reporting;

namespace Sampling.Composite;

/// <summary>The total of one variable in one domain.</summary>
/// <param name="Target">The target that asks for it.</param>
/// <param name="Domain">The domain's label, or null for the whole frame.</param>
/// <param name="Value">The total.</param>
/// <param name="Unit">
/// The standard error that counts as 1: the most that the target allows, or without a cv, N times the variable's
/// standard deviation.
/// </param>
internal sealed record TargetTotal(PrecisionTarget Target, string? Domain, double Value, double Unit)
{
    public string Name =>
        Domain is null ? Target.Variable : $"{Target.Variable} in {string.Join('/', Target.By)} '{Domain}'";

    /// <summary>The coefficient of variation at a variance that is measured in <see cref="Unit"/>.</summary>
    public double Cv(double variance) => Value == 0 ? double.NaN : Unit * Math.Sqrt(variance) / Math.Abs(Value);

    public string Shortfall(double variance) =>
        $"{Name} ({Rounding.Significant(100 * Cv(variance), 3)}% against {Rounding.Percent(Target.Cv ?? 0)})";
}

/// <summary>The totals that some targets ask for, numbered in order. Each unit counts towards one of each target's.</summary>
internal sealed class TargetTotals
{
    private readonly List<(ImmutableArray<double> Values, Partition Domains, int First)> _targets = [];
    private readonly List<TargetTotal> _totals = [];

    public TargetTotals(Frame frame, IReadOnlyList<PrecisionTarget> targets)
    {
        if (frame.Measures is not null)
        {
            throw new NotApplicableException(
                "a precision is worked out for a list of units, and an area or a length has none. Give `n`, with an allocation such as 'neyman'."
            );
        }

        foreach (var target in targets)
        {
            var values = frame.Numbers(target.Variable);
            var domains = new Partition(frame, target.By);
            _targets.Add((values, domains, _totals.Count));
            for (var domain = 0; domain < domains.Count; domain++)
            {
                var label = target.By.Count == 0 ? null : domains.Labels[domain];
                _totals.Add(Total(target, label, [.. domains.Units[domain].Select(unit => values[unit])]));
            }
        }
    }

    public int TargetCount => _targets.Count;

    public IReadOnlyList<TargetTotal> All => _totals;

    /// <summary>The total of a target that a unit counts towards.</summary>
    public int TotalOf(int target, int unit) => _targets[target].First + _targets[target].Domains.GroupOf(unit);

    /// <summary>A unit's value, measured in its total's <see cref="TargetTotal.Unit"/>.</summary>
    public double Scaled(int target, int unit) => _targets[target].Values[unit] / _totals[TotalOf(target, unit)].Unit;

    /// <summary>
    /// The variance among some units of each total that they count towards, with the value 0 outside its domain.
    /// </summary>
    public VarianceTerm[] Variances(ImmutableArray<int> units)
    {
        List<VarianceTerm> terms = [];
        for (var target = 0; target < _targets.Count; target++)
        {
            foreach (var domain in units.GroupBy(unit => TotalOf(target, unit), unit => Scaled(target, unit)))
            {
                // Measured from one of the values, equal values give exactly 0.
                var origin = domain.First();
                var mean = origin + domain.Average(value => value - origin);
                var inside = domain.Count();
                var squares =
                    domain.Sum(value => (value - mean) * (value - mean))
                    + (mean * mean * inside * (units.Length - inside) / units.Length);
                terms.Add(new(domain.Key, squares / Math.Max(1, units.Length - 1)));
            }
        }

        return [.. terms];
    }

    private static TargetTotal Total(PrecisionTarget target, string? domain, double[] values)
    {
        var sum = values.Sum();
        var magnitude = values.Sum(Math.Abs);
        if (!double.IsFinite(magnitude * magnitude))
        {
            throw new InputException($"the values in column '{target.Variable}' are too large to square. Rescale it.");
        }

        if (target.Cv is not { } cv)
        {
            var mean = sum / values.Length;
            var spread = Math.Sqrt(values.Length * values.Sum(value => (value - mean) * (value - mean)));
            return new(target, domain, sum, spread > 1e-12 * magnitude ? spread : Math.Max(1, magnitude));
        }

        // A variable that is 0 throughout a domain is estimated without error.
        var total = new TargetTotal(target, domain, sum, magnitude == 0 ? 1 : cv * Math.Abs(sum));
        return magnitude == 0 || Math.Abs(sum) > 1e-12 * magnitude
            ? total
            : throw new NotApplicableException(
                $"the target for {total.Name} cannot be met: its total is 0, so it has no coefficient of variation."
            );
    }
}
