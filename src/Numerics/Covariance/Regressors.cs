namespace Sampling.Numerics;

/// <summary>
/// The terms of a model's mean, centred where there is a constant among them so that large offsets cost no accuracy.
/// </summary>
/// <remarks>
/// Centring changes the coefficients but not the space that the terms span. Immutable and thread-safe.
/// </remarks>
public sealed class Regressors
{
    private readonly double[] _centres;

    /// <summary>Takes the terms of a model. Any coefficients that they have are ignored.</summary>
    public Regressors(IReadOnlyList<MeanTerm> terms)
    {
        Terms = terms;
        Constant = terms
            .ToList()
            .FindIndex(term => term.Values is [not 0, ..] && !term.Values.AsSpan().ContainsAnyExcept(term.Values[0]));
        UncentredTotals = [.. terms.Select(term => Vectors.Sum(term.Values.AsSpan()))];
        _centres =
        [
            .. terms.Select((term, k) => Constant < 0 || k == Constant ? 0 : UncentredTotals[k] / term.Values.Length),
        ];
        Totals = [.. terms.Select((term, k) => Vectors.Sum([.. term.Values.Select(value => value - _centres[k])]))];
    }

    /// <summary>The terms as the model gives them.</summary>
    public IReadOnlyList<MeanTerm> Terms { get; }

    /// <summary>The number of terms.</summary>
    public int Count => _centres.Length;

    /// <summary>The index of the term that is the same for all units, or −1.</summary>
    public int Constant { get; }

    /// <summary>Each centred term's total over the frame.</summary>
    public ImmutableArray<double> Totals { get; }

    /// <summary>Each term's total over the frame, as the model gives the term.</summary>
    public ImmutableArray<double> UncentredTotals { get; }

    /// <summary>A centred term's value for a unit.</summary>
    public double this[int term, int unit] => Terms[term].Values[unit] - _centres[term];

    /// <summary>A centred term's values for some units.</summary>
    public double[] Take(int term, ReadOnlySpan<int> units)
    {
        var values = Terms[term].Values;
        var taken = new double[units.Length];
        for (var i = 0; i < taken.Length; i++)
        {
            taken[i] = values[units[i]] - _centres[term];
        }

        return taken;
    }

    /// <summary>The coefficients of the model's own terms, from those of the centred ones.</summary>
    public double[] Uncentre(ReadOnlySpan<double> coefficients)
    {
        double[] own = [.. coefficients];
        if (Constant >= 0)
        {
            own[Constant] -= Vectors.Dot(coefficients, _centres) / this[Constant, 0];
        }

        return own;
    }
}
