namespace Sampling.Engine.Core.Config;

/// <summary>A value of a section together with its place, for messages that come after binding.</summary>
internal sealed record Located<T>(T Value, string? Place);

internal static class Places
{
    /// <inheritdoc cref="At{T}"/>
    public static void At(string? place, Action call) => At(place, () =>
        {
            call();
            return true;
        });

    /// <summary>Gives a place to any mistake that the call reports without one.</summary>
    public static T At<T>(string? place, Func<T> call)
    {
        try
        {
            return call();
        }
        catch (InputException error) when (place is not null && error.Problems.Any(problem => problem.Place is null))
        {
            throw error is NotApplicableException
                ? new NotApplicableException(error.Problems[0].Message, place)
                : new InputException([
                    .. error.Problems.Select(problem => problem with { Place = problem.Place ?? place }),
                ]);
        }
    }
}
