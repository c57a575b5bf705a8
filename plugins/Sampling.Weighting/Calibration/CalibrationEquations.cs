using Sampling.Numerics;

namespace Sampling.Weighting;

/// <summary>The factors that some multipliers give, and how far they leave the totals from their targets.</summary>
/// <param name="Multipliers">One for each term.</param>
/// <param name="Factors">The factor of each pattern.</param>
/// <param name="Curvatures">Each pattern's weight times the slope of its factor.</param>
/// <param name="Gaps">Each target less its weighted total.</param>
/// <param name="Objective">The convex function of the multipliers whose gradient is minus the gaps.</param>
internal sealed record Trial(
    double[] Multipliers,
    double[] Factors,
    double[] Curvatures,
    double[] Gaps,
    double Objective
);

/// <summary>Solves Σ weight · F(x′λ) · x = totals by Newton's method, with each step halved until it helps.</summary>
internal sealed class CalibrationEquations
{
    private const int MostIterations = 100;
    private const int MostHalvings = 60;
    private const double Tolerance = 1e-11;
    private const double SufficientDecrease = 1e-4;

    private readonly RegressionTerms _terms;
    private readonly double[] _targets;

    /// <param name="margins">The totals.</param>
    /// <param name="weights">The weight of each row.</param>
    public CalibrationEquations(Margins margins, ImmutableArray<double> weights)
    {
        _terms = margins.Terms;
        _targets = [.. margins.Targets.Select(target => target.Total)];
        Weights = _terms.ByPattern(weights.AsSpan());
        Regression = new(_terms, Weights);
        Sizes = new double[_targets.Length];
        for (var entry = 0; entry < _terms.Indices.Length; entry++)
        {
            Sizes[_terms.Indices[entry]] += Math.Abs(Weights[entry / _terms.Width] * _terms.Values[entry]);
        }
    }

    /// <summary>The weight of each pattern.</summary>
    public double[] Weights { get; }

    /// <summary>The regression on the terms under those weights.</summary>
    public NormalEquations Regression { get; }

    /// <summary>Each term's weighted total of absolute values.</summary>
    public double[] Sizes { get; }

    /// <summary>The solution, or else the trial that came nearest.</summary>
    public Trial Solve(Distance distance)
    {
        var trial = Try(new double[_targets.Length], distance);
        var nearest = trial;
        for (var iteration = 0; iteration < MostIterations && !IsSolution(trial); iteration++)
        {
            var equations = iteration == 0 ? Regression : new(_terms, trial.Curvatures);
            if (Improve(trial, equations.Solve(trial.Gaps), distance) is not { } better)
            {
                break;
            }

            trial = better;
            nearest = Furthest(trial).Gap < Furthest(nearest).Gap ? trial : nearest;
        }

        return nearest;
    }

    /// <summary>Whether a trial meets every total but those that follow from the others.</summary>
    public bool IsSolution(Trial trial) => Furthest(trial).Gap <= Tolerance;

    /// <summary>The term whose total is furthest off for its size.</summary>
    public (int Term, double Gap) Furthest(Trial trial)
    {
        var furthest = (Term: 0, Gap: 0.0);
        for (var term = 0; term < _targets.Length; term++)
        {
            var gap = Math.Abs(trial.Gaps[term]) / (Sizes[term] + Math.Abs(_targets[term]));
            if (!Regression.IsRedundant(term) && !(gap <= furthest.Gap))
            {
                furthest = (term, double.IsNaN(gap) ? double.PositiveInfinity : gap);
            }
        }

        return furthest;
    }

    /// <summary>The coefficients by which a term follows from the others.</summary>
    public double[] Explain(int term)
    {
        var alone = new double[_targets.Length];
        alone[term] = 1;
        var products = new double[alone.Length];
        for (var pattern = 0; pattern < Weights.Length; pattern++)
        {
            _terms.AddTo(products, pattern, Weights[pattern] * _terms.Dot(pattern, alone));
        }

        return Regression.Solve(products);
    }

    // Near the solution the objective changes by less than its rounding, and the gaps decide.
    private Trial? Improve(Trial from, double[] step, Distance distance)
    {
        var promised = Vectors.Dot(step, from.Gaps);
        var length = 1.0;
        for (var halving = 0; halving < MostHalvings; halving++, length /= 2)
        {
            double[] multipliers = [.. from.Multipliers];
            Vectors.AddScaled(multipliers, length, step);
            var trial = Try(multipliers, distance);
            var descends = trial.Objective < from.Objective - (SufficientDecrease * length * promised);
            if (descends || Furthest(trial).Gap < Furthest(from).Gap / 2)
            {
                return trial;
            }
        }

        return null;
    }

    private Trial Try(double[] multipliers, Distance distance)
    {
        var factors = new double[Weights.Length];
        var curvatures = new double[Weights.Length];
        double[] gaps = [.. _targets];
        var objective = -Vectors.Dot(multipliers, _targets);
        for (var pattern = 0; pattern < Weights.Length; pattern++)
        {
            var weight = Weights[pattern];
            var at = distance.At(weight == 0 ? 0 : _terms.Dot(pattern, multipliers));
            factors[pattern] = at.Factor;
            curvatures[pattern] = weight * at.Slope;
            objective += weight * at.Integral;
            _terms.AddTo(gaps, pattern, -weight * at.Factor);
        }

        return new(multipliers, factors, curvatures, gaps, objective);
    }
}
