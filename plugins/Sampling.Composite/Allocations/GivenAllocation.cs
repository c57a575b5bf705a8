namespace Sampling.Composite;

/// <summary>Takes each stratum's sample size from the config.</summary>
[Component("given", Title = "given sample sizes")]
public sealed class GivenAllocation(GivenAllocation.Options options) : IAllocation
{
    /// <param name="Sizes">
    /// The sample size of each stratum, by label. The labels of several columns are joined by a slash.
    /// </param>
    public sealed record Options(IReadOnlyDictionary<string, int> Sizes) : IValidatableObject
    {
        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
            Sizes
                .Where(entry => entry.Value < 0)
                .Select(entry => new ValidationResult($"the size of stratum '{entry.Key}' cannot be negative."));
    }

    public int DefaultMinimum => 0;

    public int? OwnSize(Frame frame, IReadOnlyList<Stratum> strata) =>
        (int)Math.Min(int.MaxValue, strata.Lookup(options.Sizes, "sizes", frame.IsSubset).Sum(size => (long)size));

    public int[] Allocate(AllocationContext context)
    {
        var total = OwnSize(context.Frame, context.Strata);
        if (total != context.Size)
        {
            throw new NotApplicableException(
                $"the given sizes sum to {total}, but n is {context.Size}. Make them agree, or leave n out."
            );
        }

        var given = context.Strata.Lookup(options.Sizes, "sizes", context.Frame.IsSubset);
        List<string> bound =
        [
            .. context
                .Strata.Where((stratum, h) => given[h] < stratum.Least || given[h] > stratum.Most)
                .Select(stratum => stratum.Label),
        ];
        if (bound.Count == 0)
        {
            return given;
        }

        context.Diagnostics.Warn(
            $"the size given for {Stratified.Name(bound)} is more than there are units, or below the minimum. "
                + "The other strata make up the difference."
        );
        return context.Apportion([.. given.Select(size => (double)size)]);
    }
}
