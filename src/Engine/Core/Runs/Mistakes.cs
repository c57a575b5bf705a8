using System.Globalization;

namespace Sampling.Engine.Core.Runs;

/// <summary>The mistakes of a config and its data, gathered to be reported together.</summary>
internal sealed class Mistakes
{
    private readonly List<Problem> _problems = [];

    private int Count => _problems.Count;

    /// <summary>Notes what one step has found. A later step often meets a mistake again, and places it elsewhere.</summary>
    public void Add(IEnumerable<Problem> problems)
    {
        var known = _problems.Select(problem => problem.Message).ToHashSet();
        _problems.AddRange(problems.Where(problem => !known.Contains(problem.Message)).Distinct());
    }

    /// <summary>Takes a step, and notes what it finds wrong.</summary>
    /// <returns>Whether the step came to its end.</returns>
    public bool Try(Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (InputException error)
        {
            Add(error.Problems);
            return false;
        }
    }

    /// <summary>All the mistakes, file by file as they were met, and by line within a file.</summary>
    public InputException Together() =>
        new([
            .. _problems
                .GroupBy(problem => Place(problem).File)
                .SelectMany(file => file.OrderBy(problem => Place(problem).Line)),
        ]);

    /// <summary>Takes a step. If it meets a mistake, a search for more comes before they are all reported.</summary>
    public static T WithOthers<T>(Func<T> step, Action<Mistakes> search)
    {
        try
        {
            return step();
        }
        catch (InputException error)
        {
            var mistakes = new Mistakes();
            mistakes.Add(error.Problems);
            var known = mistakes.Count;
            search(mistakes);
            if (mistakes.Count == known)
            {
                throw;
            }

            throw mistakes.Together();
        }
    }

    private static (string? File, int Line) Place(Problem problem)
    {
        var colon = problem.Place?.LastIndexOf(':') ?? -1;
        return colon >= 0 && int.TryParse(problem.Place.AsSpan(colon + 1), CultureInfo.InvariantCulture, out var line)
            ? (problem.Place![..colon], line)
            : (problem.Place, int.MaxValue);
    }
}
