using System.Text.Json.Nodes;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Analysis.Fitting;

/// <summary>One correlation model, fitted.</summary>
/// <param name="Candidate">The model as the config gives it.</param>
/// <param name="Fitted">The model with its estimated options.</param>
/// <param name="Profile">The likelihood, the scale and the mean that go with it.</param>
/// <param name="Parameters">How many numbers were estimated, with the coefficients and the scale.</param>
/// <param name="Doubts">Why the fit may not be the maximum, or may not mean much.</param>
internal sealed record CandidateFit(
    Configured<ICorrelationModel> Candidate,
    FittedCorrelation Fitted,
    Profile Profile,
    int Parameters,
    IReadOnlyList<string> Doubts
)
{
    private const double AtBound = 1e-5;

    public double Aic => 2 * (Parameters - Profile.LogLikelihood);

    /// <summary>The correlation as a config would give it.</summary>
    public JsonObject Correlation
    {
        get
        {
            var json = (JsonObject)Candidate.Resolved.DeepClone();
            foreach (var (key, value) in Fitted.Options)
            {
                json[key] = value is IEnumerable<double> list
                    ? new JsonArray([.. list.Select(number => (JsonNode)number)])
                    : Scalars.ToJson(value);
            }

            return json;
        }
    }

    /// <summary>
    /// Maximises the likelihood, or with <paramref name="search"/> off, takes each parameter's starting value.
    /// </summary>
    /// <exception cref="InputException">The model is not valid on these units at any value tried.</exception>
    public static CandidateFit Of(
        Configured<ICorrelationModel> candidate,
        Likelihood likelihood,
        bool search,
        CancellationToken cancellation
    )
    {
        var fittable = candidate.Value as IFittableCorrelation;
        var free = fittable?.FreeParameters(likelihood.Frame) ?? [];
        if (
            free.FirstOrDefault(parameter =>
                !(parameter.Lower < parameter.Upper && double.IsFinite(Unit(parameter)))
            ) is
            { } faulty
        )
        {
            throw candidate.Info.Blame($"gives the parameter '{faulty.Name}' bounds that cannot be searched.");
        }

        var parameters = free.Count + likelihood.Terms + 1;
        if (likelihood.Frame.Count < parameters)
        {
            throw new NotApplicableException(
                $"{likelihood.Frame.Count} values cannot determine {parameters} parameters. Use more data or a simpler model."
            );
        }

        FittedCorrelation At(double[] point) =>
            free.Count == 0
                ? new(candidate.Value, new Dictionary<string, object>())
                : fittable!.WithValues([.. free.Zip(point, Value)]);
        double Loss(double[] point)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                return -likelihood.Of(At(point).Model).LogLikelihood;
            }
            catch (InputException)
            {
                // The search steps round values that are not valid here. If none are, the last call below reports why.
                return double.PositiveInfinity;
            }
        }

        double[] start = [.. free.Select(Unit)];
        var minimum = search && free.Count > 0 ? new BoxMinimiser(Loss, free.Count).Run(start) : new(start, 0, true);
        var fitted = At(minimum.Point);
        var profile = likelihood.Of(fitted.Model);
        List<string> doubts =
        [
            .. free.Zip(minimum.Point)
                .Where(pair => pair.Second is < AtBound or > 1 - AtBound)
                .Select(pair =>
                    $"has its {pair.First.Name} at the {(pair.Second < 0.5 ? "lower" : "upper")} bound, {Rounding.Significant(Value(pair.First, pair.Second))}. The data may call for a simpler model, or for a trend in the mean."
                ),
        ];
        if (!minimum.Converged)
        {
            doubts.Add(
                "did not converge, so its likelihood may be short of the maximum. Fix some of its parameters, or try a simpler model."
            );
        }

        if (profile.IsSingular)
        {
            doubts.Add(
                "has a correlation matrix that is singular or nearly so, which makes its likelihood unreliable. Let it have a nugget."
            );
        }

        return new(candidate, fitted, profile, parameters, doubts);
    }

    private static double Unit(FreeParameter parameter) =>
        Math.Clamp(
            parameter.Logarithmic
                ? Math.Log(parameter.Start / parameter.Lower) / Math.Log(parameter.Upper / parameter.Lower)
                : (parameter.Start - parameter.Lower) / (parameter.Upper - parameter.Lower),
            0,
            1
        );

    private static double Value(FreeParameter parameter, double unit) =>
        Math.Clamp(
            parameter.Logarithmic
                ? parameter.Lower * Math.Pow(parameter.Upper / parameter.Lower, unit)
                : double.Lerp(parameter.Lower, parameter.Upper, unit),
            parameter.Lower,
            parameter.Upper
        );
}
