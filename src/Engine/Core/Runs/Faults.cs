using System.Runtime.ExceptionServices;

namespace Sampling.Engine.Core.Runs;

/// <summary>Sorts what a run throws into mistakes in the input, faults of a plugin, and faults of our own.</summary>
internal static class Faults
{
    public static T Attributed<T>(ComponentRegistry registry, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (!IsExpected(error))
        {
            var cause = error is AggregateException parallel ? parallel.Flatten().InnerExceptions[0] : error;
            if (IsExpected(cause))
            {
                ExceptionDispatchInfo.Throw(cause);
            }

            if (cause is IOException or UnauthorizedAccessException && !IsMissingAssembly(cause))
            {
                throw new InputException(cause.Message);
            }

            if (registry.Blame(cause) is { } fault)
            {
                throw fault;
            }

            throw;
        }
    }

    private static bool IsExpected(Exception error) =>
        error is InputException or PluginException or OperationCanceledException or OutOfMemoryException;

    // The runtime gives an assembly's full name where it would give a file's path.
    private static bool IsMissingAssembly(Exception error) =>
        error is FileLoadException
        || (
            error is FileNotFoundException { FileName: { } name } && name.Contains("Version=", StringComparison.Ordinal)
        );
}
