namespace Sampling.Weighting;

/// <summary>
/// Within each class, the respondents take over the weight of the rest. It assumes that response is random within a
/// class.
/// </summary>
[Component("non-response", Citation = "Oh and Scheuren (1983)", Title = "reweighting within response classes")]
public sealed class NonResponse(NonResponse.Options options) : IAdjustment
{
    /// <param name="Classes">
    /// Columns whose labels, taken together, make the classes. They must be known for those who did not respond too.
    /// By default the design's strata; `[]` makes one class.
    /// </param>
    public sealed record Options(IReadOnlyList<string>? Classes = null);

    public bool IsForNonResponse => true;

    public IPreparedAdjustment Prepare(AdjustmentContext context)
    {
        if (options.Classes is { Count: > 0 } columns)
        {
            var classes = columns
                .Select(column => Labelling.Of(context.Observed.Text(column)).Renamed(Shown))
                .Aggregate((first, second) => first.Cross(second));
            var classOfUnit = columns.All(context.Frame.Has) ? Labeller(context.Frame, columns) : null;
            return new ResponseClasses(
                context,
                classes,
                classOfUnit,
                $" within the classes of {string.Join(" and ", columns)}"
            );
        }

        if (options.Classes is null && context.Sampler.As<IStrata>() is { } strata)
        {
            var classes = Labelling.Of(TextColumn.Of(context.Sample.Units.Select(strata.StratumOf)));
            return new ResponseClasses(context, classes, strata.StratumOf, " within strata");
        }

        return new ResponseClasses(context, Labelling.Uniform(context.Sample.Count), _ => "", "");
    }

    private static string Shown(string label) => label == "" ? "(empty)" : label;

    private static Func<int, string> Labeller(Frame frame, IReadOnlyList<string> columns) =>
        unit => string.Join('/', columns.Select(column => Shown(frame.Text(column)[unit].ToString())));
}
