using System.Runtime.InteropServices;
using Sampling.Engine.Core.Runs;

namespace Sampling.Benchmarks;

/// <summary>How the units of a generated frame lie.</summary>
internal enum Pattern
{
    /// <summary>Uniform on the unit cube.</summary>
    Uniform,

    /// <summary>In 100 normal clusters, each with a standard deviation of a thousandth of the frame's width.</summary>
    Clustered,

    /// <summary>On a square grid, listed row by row.</summary>
    Grid,
}

/// <summary>A generated frame, which is the same in memory, as CSV and in R.</summary>
/// <remarks>
/// Its columns are the coordinates x1, x2 …, then `size`, uniform on 1 to 5, then b1, b2 …, uniform on 0 to 1.
/// </remarks>
internal sealed record SyntheticFrame(
    int Units,
    Pattern Pattern = Pattern.Uniform,
    int Dimensions = 2,
    int BalancingColumns = 0
)
{
    private const int Clusters = 100,
        Decimals = 7;

    /// <summary>The sample size, a hundredth of the frame.</summary>
    public int SampleSize => Units / 100;

    public string[] Axes => [.. Enumerable.Range(1, Dimensions).Select(axis => $"x{axis}")];

    public string[] Balancing => [.. Enumerable.Range(1, BalancingColumns).Select(column => $"b{column}")];

    private string Name => $"{Pattern}-{Units}-{Dimensions}-{BalancingColumns}";

    public Frame Build()
    {
        var builder = new FrameBuilder(Units);
        var random = new RandomSource(1, Name);
        var side = (int)Math.Ceiling(Math.Sqrt(Units));
        int[] clusters =
            Pattern == Pattern.Clustered ? [.. Enumerable.Range(0, Units).Select(_ => random.Next(Clusters))] : [];
        void Add(string name, Func<int, double> value) =>
            builder.Add(name, Enumerable.Range(0, Units).Select(unit => Math.Round(value(unit), Decimals)));
        foreach (var (axis, name) in Axes.Index())
        {
            double[] centres = [.. Enumerable.Range(0, Clusters).Select(_ => random.NextDouble())];
            Add(name, unit => Pattern switch
                {
                    Pattern.Grid => axis == 0 ? unit % side : unit / side,
                    Pattern.Clustered => centres[clusters[unit]] + (0.001 * random.NextGaussian()),
                    _ => random.NextDouble(),
                });
        }

        Add("size", _ => 1 + (4 * random.NextDouble()));
        Array.ForEach(Balancing, name => Add(name, _ => random.NextDouble()));
        return builder.Build(coordinates: new(Axes));
    }

    /// <summary>The body of a config's `frame` section. It writes the frame as CSV, with a column of ids.</summary>
    public string Section(Workbench bench) =>
        $"{{path: {Written(bench, ".csv", WriteCsv)}, id: id, coordinates: [{string.Join(", ", Axes)}]}}";

    /// <summary>
    /// R code that loads the coordinates as `x`, the balancing columns as `b`, and probabilities in proportion to size
    /// as `p`.
    /// </summary>
    public string InR(Workbench bench) =>
        $"""
            .file <- file({Written(bench, ".bin", WriteDoubles)}, "rb")
            x <- readBin(.file, "double", {(long)Units * Dimensions}); dim(x) <- c({Units}, {Dimensions})
            p <- readBin(.file, "double", {Units}); p <- {SampleSize} * p / sum(p)
            b <- readBin(.file, "double", {(long)Units * BalancingColumns}); dim(b) <- c({Units}, {BalancingColumns})
            close(.file)
            """;

    private static void WriteDoubles(Frame frame, Stream file)
    {
        foreach (var column in frame.Columns)
        {
            file.Write(MemoryMarshal.AsBytes(frame.Numbers(column).AsSpan()));
        }
    }

    private static void WriteCsv(Frame frame, Stream file)
    {
        using var writer = new StreamWriter(file, bufferSize: 1 << 16) { NewLine = "\n" };
        var columns = frame.Columns.Select(frame.Numbers).ToArray();
        writer.WriteLine($"id,{string.Join(',', frame.Columns)}");
        for (var unit = 0; unit < frame.Count; unit++)
        {
            writer.Write(unit + 1);
            foreach (var column in columns)
            {
                writer.Write(',');
                writer.Write(column[unit]);
            }

            writer.WriteLine();
        }
    }

    private string Written(Workbench bench, string extension, Action<Frame, Stream> write)
    {
        var path = Path.Combine(bench.Folder, Name + extension);
        if (!File.Exists(path))
        {
            using var file = File.Create(path);
            write(Build(), file);
        }

        return Workbench.Quoted(path);
    }
}
