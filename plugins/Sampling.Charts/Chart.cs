namespace Sampling.Charts;

/// <summary>Set control limits for subgroup means, allowing for correlation.</summary>
[Component("chart")]
public sealed class Chart(Chart.Options options, IComponentFactory components) : ITask
{
    /// <summary>A control chart for the means of consecutive units.</summary>
    /// <param name="Variable">The column of measurements, in the order of production.</param>
    /// <param name="Subgroup">The number of consecutive units in a subgroup.</param>
    /// <param name="N">Estimate the limits from a sample of this many subgroups. By default from all of them.</param>
    /// <param name="Design">How that sample is chosen. By default it is the optimal one under the model.</param>
    /// <param name="Sigmas">
    /// The distance from the centre to each limit, in standard deviations of a subgroup's mean.
    /// </param>
    /// <param name="AllowForEstimates">
    /// Whether limits from few subgroups are widened for the error in their estimated centre and variance.
    /// </param>
    public sealed record Options(
        [Column] string Variable,
        [Range(2, 1000)] int Subgroup,
        [Range(1, int.MaxValue)] int? N = null,
        IDesign? Design = null,
        [Range(0.0, 100.0, MinimumIsExclusive = true)] double Sigmas = 3,
        [Formerly("false")] bool AllowForEstimates = true
    ) : IValidatableObject
    {
        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
        {
            if (Design is not null && N is null)
            {
                yield return new(
                    "`design` chooses a sample of subgroups, so it needs their number, `n`.",
                    [nameof(Design)]
                );
            }
        }
    }

    public void Check(TaskContext context)
    {
        CompleteSubgroups(context);
        if (options.N is not null)
        {
            context.RequireModel();
        }
    }

    public TaskOutput Run(TaskContext context)
    {
        var all = CompleteSubgroups(context);
        var selection = options.N is null ? null : Select(context, all);
        var limits = ControlLimits.Of(selection?.Subgroups ?? all, options.Sigmas, context.Model, context.Diagnostics);
        if (context.ModelIsFitted)
        {
            limits =
            [
                limits[0],
                .. limits.Skip(1).Select(method => method with { Error = method.Error.FittedTo(all.Count) }),
            ];
        }

        var widens = options.AllowForEstimates && ControlLimits.NeedWidening(limits, options.Sigmas);
        if (widens)
        {
            limits = limits.ConvertAll(method => method.Widened(options.Sigmas));
        }

        return new ChartReport(options, context, all, selection, limits) { AreWidened = widens }.Output();
    }

    private List<Subgroup> CompleteSubgroups(TaskContext context)
    {
        var values = context.Frame.NumbersOrMissing(options.Variable);
        var size = options.Subgroup;
        var count = values.Length / size;
        var complete = Enumerable
            .Range(0, count)
            .Select(index => new Subgroup(index, [.. values.AsSpan(index * size, size)]))
            .Where(subgroup => !double.IsNaN(subgroup.Mean))
            .ToList();
        if (complete.Count == 0)
        {
            throw new InputException(
                $"no subgroup of {size} consecutive units has all its values of '{options.Variable}'. "
                    + "Use a smaller `subgroup`."
            );
        }

        if (options.N > count)
        {
            throw new InputException($"n = {options.N} is more than the {count} subgroups. Ask for at most {count}.");
        }

        if (values.Length % size > 0)
        {
            context.Diagnostics.Warn(
                $"the last {values.Length % size} unit(s) do not fill a subgroup of {size}, and are "
                    + "left out of the chart."
            );
        }

        if (complete.Count < count && options.N is null)
        {
            context.Diagnostics.Warn(
                $"{count - complete.Count} subgroup(s) lack a value of '{options.Variable}', and are "
                    + "left out of the chart."
            );
        }

        return complete;
    }

    private SubgroupSample Select(TaskContext context, List<Subgroup> complete)
    {
        var population = new Subgroups(context.RequireModel(), options.Subgroup).AsPopulation();
        var design = options.Design ?? components.Create<IDesign>(StandardIds.SubgroupDesign);
        var sampler = design.Prepare(
            context.ForDesign(options.N) with
            {
                Frame = population.Frame,
                Model = population,
            }
        );
        var drawn = sampler.Draw(new(context.Seed, "chart")).Units;
        var sample = new SubgroupSample(
            context.NameOf(design),
            drawn,
            complete.FindAll(subgroup => drawn.BinarySearch(subgroup.Index) >= 0)
        );
        if (sample.Subgroups.Count == 0 || sample.Subgroups.Count < drawn.Distinct().Count())
        {
            throw new InputException(
                $"the sample is the subgroups [{sample.Numbers}], but not all of them have every value of "
                    + $"'{options.Variable}'. Measure them, or leave out `n`."
            );
        }

        return sample;
    }
}
