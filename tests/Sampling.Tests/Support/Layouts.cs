namespace Sampling.Tests;

/// <summary>Point patterns that trouble spatial indexes.</summary>
internal static class Layouts
{
    public static TheoryData<string> Names =>
        ["uniform", "line", "five-d", "grid", "clusters", "duplicates", "heavy-tails", "far-offset", "one-spot"];

    public static EuclideanSpace Space(string layout, int count)
    {
        var random = new RandomSource(count, layout);
        var side = (int)Math.Ceiling(Math.Sqrt(count));
        Func<int, double[]> place = layout switch
        {
            "uniform" => _ => [random.NextDouble(), random.NextDouble()],
            "line" => unit => [unit, 2 * unit],
            "five-d" => _ => [.. Enumerable.Range(0, 5).Select(_ => random.NextDouble())],
            "grid" => unit => [unit % side, unit / side],
            "clusters" => unit =>
                [(unit % 7 * 100) + random.NextGaussian(), (unit % 7 % 3 * 170) + random.NextGaussian()],
            "duplicates" => _ => [random.Next(9), random.Next(9)],
            "heavy-tails" => _ =>
                [random.NextGaussian() / random.NextDouble(), random.NextGaussian() / random.NextDouble()],
            "far-offset" => _ => [1e7 + random.Next(1000), 1e7 + random.Next(1000)],
            _ => _ => [3, 4],
        };
        var points = Enumerable.Range(0, count).Select(place).ToArray();
        return new([.. points[0].Select((_, axis) => points.Select(point => point[axis]).ToImmutableArray())]);
    }
}

/// <summary>The distances of another space, with its coordinates hidden so that nothing can index it.</summary>
internal sealed class OpaqueSpace(Space inner) : Space
{
    public override int Count => inner.Count;

    public override double Between(int first, int second) => inner.Between(first, second);
}
