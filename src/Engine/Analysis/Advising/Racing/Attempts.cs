using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Sampling.Engine.Analysis.Advising.Candidates;

namespace Sampling.Engine.Analysis.Advising.Racing;

/// <summary>Runs the work on many candidates so that one's failure stops no other.</summary>
internal static class Attempts
{
    /// <summary>Does some work, and says why it failed if it did.</summary>
    public static Refusal? Run(string name, ComponentInfo suspect, AdviceRequest request, Action work)
    {
        try
        {
            work();
            return null;
        }
        catch (InputException error)
        {
            return new(name, error.Problems[0].Message);
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            var blame =
                error as PluginException
                ?? request.Components.Registry.Blame(error)
                ?? suspect.Blame($"failed with {PluginException.Describe(error)}");
            return new(name, blame.Message, IsFault: true);
        }
    }

    /// <summary>Hands items to the threads one at a time, since their costs differ widely.</summary>
    public static void ForEach<T>(IEnumerable<T> items, AdviceRequest request, Action<T> work)
    {
        try
        {
            Parallel.ForEach(
                Partitioner.Create(items, EnumerablePartitionerOptions.NoBuffering),
                request.Parallelism,
                work
            );
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
    }
}
