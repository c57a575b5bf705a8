namespace Sampling.Engine.Analysis.Estimation;

internal enum MeanRule
{
    Weighted,
    OverN,
}

internal enum BinaryRule
{
    Proportion,
    Number,
}

internal enum DomainRule
{
    Own,
    WholeDesign,
}

internal enum CheckRule
{
    Refuse,
    Allow,
}

/// <summary>The rules that keep default answers from misleading. The second choice of each is that of release 1.0.</summary>
/// <param name="Mean">Where no estimator is named: the weighted mean, or the estimated total over N.</param>
/// <param name="Binary">Whether a column of 0 and 1 is a proportion, or a number like any other.</param>
/// <param name="Domains">Whether a domain has its own degrees of freedom and lonely strata, with one domain for all missing labels, or the whole design's.</param>
/// <param name="ZeroWidth">Whether an interval of no width is refused outside a census.</param>
/// <param name="ImpossibleSample">Whether a sample under <c>estimate.sample</c> is refused for any sign that the design did not draw it.</param>
internal sealed record EstimationRules(
    MeanRule Mean = MeanRule.Weighted,
    BinaryRule Binary = BinaryRule.Proportion,
    DomainRule Domains = DomainRule.Own,
    CheckRule ZeroWidth = CheckRule.Refuse,
    CheckRule ImpossibleSample = CheckRule.Refuse
)
{
    /// <summary>The rules of release 1.0, as a config writes them.</summary>
    public const string FirstRelease =
        "{mean: over-n, binary: number, domains: whole-design, zero-width: allow, impossible-sample: allow}";

    /// <summary>Whether these values, with NaN for a missing one, are to be taken as saying yes or no.</summary>
    public bool IsIndicator(ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            if (value is not (0 or 1 or double.NaN))
            {
                return false;
            }
        }

        return Binary == BinaryRule.Proportion && !values.IsEmpty;
    }
}
