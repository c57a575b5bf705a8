namespace Sampling.Weighting;

/// <summary>
/// Within each class, the respondents take over the weight of the rest. It assumes that response is random within a
/// class.
/// </summary>
[Component("non-response", Citation = "Oh and Scheuren (1983)")]
public sealed class NonResponse(NonResponse.Options options) : IAdjustment
{
    /// <param name="Classes">
    /// Columns of the frame whose labels, taken together, make the classes. By default the design's strata; `[]` makes
    /// one class.
    /// </param>
    public sealed record Options([Column(Text = true)] IReadOnlyList<string>? Classes = null);

    public IPreparedAdjustment Prepare(AdjustmentContext context)
    {
        if (options.Classes is { Count: > 0 } columns)
        {
            var within = $" within the classes of {string.Join(" and ", columns)}";
            return new ResponseClasses(context, Labeller(context.Frame, columns), within);
        }

        return options.Classes is null && context.Sampler.As<IStrata>() is { } strata
            ? new ResponseClasses(context, strata.StratumOf, " within strata")
            : new ResponseClasses(context, _ => "", "");
    }

    private static Func<int, string> Labeller(Frame frame, IReadOnlyList<string> columns)
    {
        var texts = columns.Select(frame.Text).ToList();
        return unit => string.Join('/', texts.Select(text => text[unit].IsEmpty ? "(empty)" : text[unit].ToString()));
    }
}
