namespace Example.Plugin;

/// <summary>Scales all the weights alike, so that they reproduce the frame's total of one column.</summary>
[Component("my-component")]
public sealed class MyComponent(MyComponent.Options options) : IAdjustment
{
    /// <param name="Column">A positive column that is known for every unit.</param>
    public sealed record Options([Column] string Column);

    public IPreparedAdjustment Prepare(AdjustmentContext context)
    {
        var column = context.Frame.Numbers(options.Column);
        return new Prepared(context.Sample.Take(column), column.Sum());
    }

    private sealed class Prepared(double[] sampled, double known) : IPreparedAdjustment
    {
        // Standard errors allow for this step by themselves. For large samples, set Linearise too.
        public AdjustedWeights Adjust(ImmutableArray<double> weights)
        {
            var estimated = weights.Zip(sampled, (weight, value) => weight * value).Sum();
            return new AdjustedWeights([.. weights.Select(weight => weight * known / estimated)])
            {
                Description = "the weights were scaled to a known total",
            };
        }
    }
}
