using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Analysis.Fitting;

/// <summary>A parameter whose estimate lies on one of its bounds.</summary>
internal sealed record ParameterAtBound(string Name, bool IsLower, double Value);

/// <summary>One correlation model, fitted.</summary>
/// <param name="Candidate">The model as the config gives it.</param>
/// <param name="Fitted">The model with its estimated options.</param>
/// <param name="Profile">The likelihood, the scale and the mean that go with it.</param>
/// <param name="Parameters">How many numbers were estimated, with the coefficients and the scale.</param>
internal sealed record CandidateFit(
    Configured<ICorrelationModel> Candidate,
    FittedCorrelation Fitted,
    Profile Profile,
    int Parameters
)
{
    private const double NearBound = 1e-5;

    public double Aic => 2 * (Parameters - Profile.LogLikelihood);

    public bool Converged { get; private init; }

    public IReadOnlyList<ParameterAtBound> AtBounds { get; private init; } = [];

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
        if (free.FirstOrDefault(parameter => !IsSearchable(parameter)) is { } faulty)
        {
            throw candidate.Info.Blame($"gives the parameter '{faulty.Name}' bounds that cannot be searched.");
        }

        var parameters = free.Count + likelihood.Terms + 1;
        if (likelihood.Frame.Count < parameters)
        {
            throw new NotApplicableException(
                $"{likelihood.Frame.Count} values cannot determine {parameters} parameters. "
                    + "Use more data or a simpler model."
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

        double[] start = [.. free.Select(StartingPosition)];
        var minimum = search && free.Count > 0 ? new BoxMinimiser(Loss, free.Count).Run(start) : new(start, 0, true);
        var fitted = At(minimum.Point);
        return new(candidate, fitted, likelihood.Of(fitted.Model), parameters)
        {
            Converged = minimum.Converged,
            AtBounds = [.. free.Zip(minimum.Point, BoundReached).OfType<ParameterAtBound>()],
        };
    }

    private static bool IsSearchable(FreeParameter parameter) =>
        parameter.Lower < parameter.Upper && double.IsFinite(StartingPosition(parameter));

    private static ParameterAtBound? BoundReached(FreeParameter parameter, double position) =>
        position is < NearBound or > 1 - NearBound
            ? new(parameter.Name, position < 0.5, Value(parameter, position))
            : null;

    // The search runs over the unit cube: a position of 0 is the lower bound, and 1 the upper.
    private static double StartingPosition(FreeParameter parameter)
    {
        var position = parameter.Logarithmic
            ? Math.Log(parameter.Start / parameter.Lower) / Math.Log(parameter.Upper / parameter.Lower)
            : (parameter.Start - parameter.Lower) / (parameter.Upper - parameter.Lower);
        return Math.Clamp(position, 0, 1);
    }

    private static double Value(FreeParameter parameter, double position)
    {
        // double.Lerp fuses only where the processor can, and the search would magnify that last bit.
        var value = parameter.Logarithmic
            ? parameter.Lower * Math.Pow(parameter.Upper / parameter.Lower, position)
            : Math.FusedMultiplyAdd(parameter.Lower, 1 - position, parameter.Upper * position);
        return Math.Clamp(value, parameter.Lower, parameter.Upper);
    }
}
