namespace Sampling;

/// <summary>
/// A sampler that picks one of a few possible samples, and can say how alike the units within them are.
/// </summary>
public interface IIntraclassAnalysis
{
    /// <summary>
    /// Splits the variation of a known variable between and within the possible samples, and warns of a period that the
    /// design falls in with.
    /// </summary>
    /// <param name="variable">The variable's name, for the warning.</param>
    /// <param name="values">Its value for every unit of the frame.</param>
    /// <param name="diagnostics">Where the warning goes.</param>
    IntraclassAnalysis Analyse(string variable, ImmutableArray<double> values, IDiagnostics diagnostics);
}

/// <summary>An analysis of variance with the possible samples as classes (Naidoo 2013, section 3.1.2).</summary>
/// <param name="Correlation">
/// The intraclass correlation. Below −1/(N − 1) the design beats simple random sampling. NaN for a constant variable.
/// </param>
/// <param name="BetweenSquares">
/// The sum of squares between samples, which is N times the variance of the sample mean.
/// </param>
/// <param name="WithinSquares">The sum of squares within samples.</param>
/// <param name="BetweenDegrees">The degrees of freedom between samples, N/n − 1.</param>
/// <param name="WithinDegrees">The degrees of freedom within samples, N − N/n.</param>
public sealed record IntraclassAnalysis(
    double Correlation,
    double BetweenSquares,
    double WithinSquares,
    double BetweenDegrees,
    double WithinDegrees
);
