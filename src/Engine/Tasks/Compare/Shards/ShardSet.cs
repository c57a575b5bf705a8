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
            .Select(path => new ShardFile(path, Journal.HeaderOf(path) ?? throw Damaged(path)))
            .ToList();
        var first = shards[0];
        Dictionary<int, string> seen = [];
        List<Problem> problems = [];
        foreach (var shard in shards)
        {
            if (Misfit(shard, first, expected ?? first.Header, seen) is { } fault)
            {
                problems.Add(new($"{fault} Merge each shard of one study once.", FilePaths.Shown(shard.Path)));
            }
            else
            {
                seen.Add(shard.Header.Shard.Index, shard.Path);
            }
        }

        var count = first.Header.Shard.Count;
        if (Enumerable.Range(1, count).Except(seen.Keys).ToList() is [_, ..] missing)
        {
            problems.Add(new(Missing(missing, count)));
        }

        if (problems.Count > 0)
        {
            throw new InputException(problems);
        }

        var trials = first.Header.Layout.Trials();
        shards.ForEach(shard => Add(shard.Path, shard.Header, trials));
        return new(first.Header, trials);
    }

    private static string? Misfit(ShardFile shard, ShardFile first, ShardHeader study, Dictionary<int, string> seen)
    {
        var share = shard.Header.Shard;
        if (shard.Header.DifferenceFrom(study) is { } difference)
        {
            return $"this shard is of another study than {FilePaths.Shown(first.Path)}: {difference}.";
        }

        if (share.Count != first.Header.Shard.Count)
        {
            return $"this is one of {share.Count} shards, but {FilePaths.Shown(first.Path)} is one of "
                + $"{first.Header.Shard.Count}.";
        }

        return seen.TryGetValue(share.Index, out var other)
            ? $"shard {share} is repeated: it is also given as {FilePaths.Shown(other)}."
            : null;
    }

    private static string Missing(List<int> missing, int count)
    {
        const string Advice = "and name every folder that holds a shard.";
        var command = $"`compare --shard {missing[0]}/{count}`";
        if (missing.Count == 1)
        {
            return $"shard {missing[0]} of {count} is missing. Finish with {command}, {Advice}";
        }

        var listed = string.Join(", ", missing.Take(MostListed)) + (missing.Count > MostListed ? ", …" : "");
        return $"shards {listed} of {count} are missing. Finish with {command} and so on, {Advice}";
    }

    private static IEnumerable<string> Files(string place)
    {
        if (File.Exists(place))
        {
            return [place];
        }

        if (!Directory.Exists(place))
        {
            throw new InputException("there is no such folder.", place);
        }

        return Directory.GetFiles(place, "shard-*-of-*.results") is [_, ..] files
            ? files.Order(StringComparer.Ordinal)
            : throw new InputException(
                "a shard is missing: this folder holds no finished one. "
                    + "Run `compare --shard I/K` with this --out to its end.",
                place
            );
    }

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
                    $"this shard divided the work on '{trials[entry.Trial].Name}' otherwise than the others "
                        + "did. Run them all on like machines.",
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

    private sealed record ShardFile(string Path, ShardHeader Header);
}
