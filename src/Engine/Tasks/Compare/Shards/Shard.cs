using System.Globalization;
using Sampling.Engine.Analysis.Comparison.Trials;

namespace Sampling.Engine.Tasks.Compare.Shards;

/// <summary>One of several shares of a comparison's blocks.</summary>
/// <param name="Index">Which share, from 1.</param>
/// <param name="Count">How many there are.</param>
internal readonly record struct Shard(int Index, int Count)
{
    public const int Most = 10_000;

    public static Shard Whole => new(1, 1);

    /// <summary>Reads <c>I/K</c>.</summary>
    public static Shard Parse(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out var index)
        && int.TryParse(second, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
        && index >= 1
        && index <= count
        && count <= Most
            ? new(index, count)
            : throw new InputException(
                $"'{text}' is not a shard. Give I/K, such as 2/8, with I from 1 to K and K at most {Most}."
            );

    /// <summary>
    /// This shard's blocks of a trial. They are dealt like cards, so that a costly trial is spread over all shards.
    /// </summary>
    public IEnumerable<WorkBlock> Blocks(int trial, TrialPlan plan, Replicates replicates)
    {
        var (index, count) = this;
        return plan.Blocks(replicates).Where((_, number) => (trial + number) % count == index - 1);
    }

    /// <summary>The name of the file that holds this shard once it is finished.</summary>
    public string FileName() => $"shard-{Index}-of-{Count}.results";

    public override string ToString() => $"{Index}/{Count}";
}
