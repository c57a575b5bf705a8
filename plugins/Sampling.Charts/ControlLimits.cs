using MathNet.Numerics.Statistics;

namespace Sampling.Charts;

/// <summary>One subgroup that has all its values.</summary>
/// <param name="Index">Its place among the subgroups, from 0.</param>
/// <param name="Values">Its values.</param>
internal sealed record Subgroup(int Index, double[] Values)
{
    public double Mean { get; } = Values.Mean();

    public double Deviation { get; } = Values.StandardDeviation();
}

/// <summary>A centre line, and the limits on either side of it.</summary>
internal sealed record ControlLimits(string Method, double Centre, double HalfWidth, EstimationError Error)
{
    // Limits are widened once the error of their estimates would multiply the false alarms by more than this.
    private const double MostExcessAlarms = 1.75;

    public double Lower => Centre - HalfWidth;

    public double Upper => Centre + HalfWidth;

    public bool Excludes(Subgroup subgroup) => subgroup.Mean < Lower || subgroup.Mean > Upper;

    /// <summary>Whether the error of the estimates matters for any of these methods.</summary>
    public static bool NeedWidening(List<ControlLimits> limits, double sigmas) =>
        limits.Exists(method => method.Error.ExcessAlarms(sigmas) > MostExcessAlarms);

    /// <summary>The limits that have the nominal false-alarm rate on average.</summary>
    public ControlLimits Widened(double sigmas) => this with { HalfWidth = HalfWidth * Error.Widening(sigmas) };

    /// <summary>The limits of each method that the model allows, estimated from some subgroups.</summary>
    public static List<ControlLimits> Of(
        List<Subgroup> used,
        double sigmas,
        Superpopulation? model,
        IDiagnostics diagnostics
    )
    {
        var (size, centre) = (used[0].Values.Length, used.Average(subgroup => subgroup.Mean));

        // The mean standard deviation over c4 is unbiased for that of independent normal values.
        var c4 = EstimationError.C4(size);
        var classical = new ControlLimits(
            "classical",
            centre,
            sigmas * used.Average(subgroup => subgroup.Deviation) / c4 / Math.Sqrt(size),
            EstimationError.OfIndependent(used.Count, size)
        );
        if (model is null)
        {
            return [classical];
        }

        var subgroups = new Subgroups(model, size);
        var rho = used.Average(subgroup => subgroups.AverageCorrelation(subgroup.Index));
        double[] variances = [.. used.Select(subgroup => subgroups.Variance(subgroup.Index))];
        if (rho > 1 - 1e-12)
        {
            throw new InputException(
                "under this model the units of a subgroup are all equal, so their spread says nothing of the "
                    + "process. Give the model a nugget, or a weaker correlation."
            );
        }

        if (variances.Max() > 1.02 * variances.Min())
        {
            diagnostics.Warn(
                "under this model some subgroups' means vary more than others. "
                    + "The limits use their average variance, so they are too narrow for some "
                    + "and too wide for others."
            );
        }

        if (model.Terms.Any(term => term.Values.AsSpan().ContainsAnyExcept(term.Values[0])))
        {
            diagnostics.Warn(
                "the model's mean is not constant, but a control chart's centre line is. "
                    + "A subgroup may fall outside the limits through the trend alone."
            );
        }

        // An average correlation ρ multiplies the variance of a mean by 1 + (k − 1)ρ, and the expected variance within
        // a subgroup by 1 − ρ.
        var within = used.Average(subgroup => subgroup.Deviation * subgroup.Deviation);
        var scale = model.HasScale ? 1 : used.SelectMany(subgroup => subgroup.Values).Variance();
        var errors = EstimationError.UnderModel(model, used);
        return
        [
            classical,
            new(
                "average-correlation",
                centre,
                sigmas * Math.Sqrt(within / (1 - rho) * Math.Max(0, 1 + ((size - 1) * rho)) / size),
                errors.Within
            ),
            new("model", centre, sigmas * Math.Sqrt(scale * Math.Max(0, variances.Average())), errors.Overall),
        ];
    }
}
