using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Files;

namespace Sampling.Engine.Tasks.Compare.Shards;

/// <summary>All the shards of one study, read back and checked.</summary>
/// <param name="Header">The header of the first.</param>
/// <param name="Trials">The finished trials.</param>
internal sealed record ShardSet(ShardHeader Header, Trial[] Trials)
{
    private const int MostListed = 20;

    /// <summary>Reads the shards in some folders, or the files themselves.</summary>
    /// <param name="places">The folders or files.</param>
    /// <param name="expected">The study that they must belong to; by default that of the first.</param>
    /// <exception cref="InputException">A shard is missing, repeated, damaged or of another study.</exception>
    public static ShardSet Read(IReadOnlyList<string> places, ShardHeader? expected = null)
    {
        var shards = places
            .SelectMany(Files)
            .Select(path => (Path: path, Header: Journal.HeaderOf(path) ?? throw Damaged(path)))
            .ToList();
        var (firstPath, first) = shards[0];
        Dictionary<int, string> seen = [];
        List<Problem> problems = [];
        foreach (var (path, header) in shards)
        {
            var fault =
                header.DifferenceFrom(expected ?? first) is { } difference
                    ? $"this shard is of another study than {FilePaths.Shown(firstPath)}: {difference}."
                : header.Shard.Count != first.Shard.Count
                    ? $"this is one of {header.Shard.Count} shards, but {FilePaths.Shown(firstPath)} is one of {first.Shard.Count}."
                : !seen.TryAdd(header.Shard.Index, path)
                    ? $"shard {header.Shard} is repeated: it is also given as {FilePaths.Shown(seen[header.Shard.Index])}."
                : null;
            if (fault is not null)
            {
                problems.Add(new($"{fault} Merge each shard of one study once.", FilePaths.Shown(path)));
            }
        }

        if (Enumerable.Range(1, first.Shard.Count).Except(seen.Keys).ToList() is [var one, ..] missing)
        {
            var listed = string.Join(", ", missing.Take(MostListed)) + (missing.Count > MostListed ? ", …" : "");
            problems.Add(
                new(
                    $"{(missing.Count == 1 ? $"shard {listed} of {first.Shard.Count} is" : $"shards {listed} of {first.Shard.Count} are")} missing. "
                        + $"Finish with `compare --shard {one}/{first.Shard.Count}`{(missing.Count == 1 ? "" : " and so on")}, and name every folder that holds a shard."
                )
            );
        }

        if (problems.Count > 0)
        {
            throw new InputException(problems);
        }

        var trials = first.Layout.Trials();
        shards.ForEach(shard => Add(shard.Path, shard.Header, trials));
        return new(first, trials);
    }

    private static IEnumerable<string> Files(string place) =>
        File.Exists(place) ? [place]
        : !Directory.Exists(place) ? throw new InputException("there is no such folder.", place)
        : Directory.GetFiles(place, "shard-*-of-*.results") is [_, ..] files ? files.Order(StringComparer.Ordinal)
        : throw new InputException(
            "a shard is missing: this folder holds no finished one. Run `compare --shard I/K` with this --out to its end.",
            place
        );

    private static void Add(string path, ShardHeader header, Trial[] trials)
    {
        var plans = 0;
        foreach (var entry in Journal.Read(path).Skip(1))
        {
            if (entry is null || (uint)entry.Trial >= trials.Length)
            {
                throw Damaged(path);
            }

            // Every shard prepares every trial, so this catches a design that is prepared differently from one machine
            // to the next.
            if (
                entry.Plan is { } plan
                && trials[entry.Trial].Plan is { } earlier
                && !plan.Blocks(header.Layout.Replicates).SequenceEqual(earlier.Blocks(header.Layout.Replicates))
            )
            {
                throw new InputException(
                    $"this shard divided the work on '{trials[entry.Trial].Name}' otherwise than the others did. Run them all on like machines.",
                    FilePaths.Shown(path)
                );
            }

            plans += entry.Plan is null ? 0 : 1;
            entry.AddTo(trials);
        }

        if (
            plans != trials.Length
            || trials
                .Where(
                    (trial, index) =>
                        !header
                            .Shard.Blocks(index, trial.Plan!, header.Layout.Replicates)
                            .All(trial.Tallies.ContainsKey)
                )
                .Any()
        )
        {
            throw Damaged(path);
        }
    }

    private static InputException Damaged(string path) =>
        new("this shard is damaged or cut short. Copy it again, or run it again with --force.", FilePaths.Shown(path));
}
