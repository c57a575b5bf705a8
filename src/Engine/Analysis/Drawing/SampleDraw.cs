using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Analysis.Drawing;

/// <summary>Draws the samples of a seed. A program and a config that come through here get the same ones.</summary>
internal static class SampleDraw
{
    private const string Purpose = "draw";

    // Enough draws to keep the threads busy, and few enough units that memory does not grow with the repeats.
    private const int UnitsInBatch = 1 << 20;
    private const int MostInBatch = 4096;

    /// <summary>The sample of a seed.</summary>
    public static Sample First(PreparedDesign design, long seed) =>
        Places.At(design.Design.Place, () => design.Draw(RandomSource.OfDraw(seed)));

    /// <summary>One of the further samples of a seed, from 1.</summary>
    public static Sample Numbered(PreparedDesign design, long seed, long index) =>
        design.Draw(new(seed, Purpose, index));

    /// <summary>
    /// Independent samples in order, starting with the seed's own, in batches that are drawn in parallel.
    /// </summary>
    public static IEnumerable<Sample[]> Repeats(DrawnSample first, long seed, int count, ParallelOptions parallel)
    {
        var threads = parallel.MaxDegreeOfParallelism;
        var length = Math.Clamp(UnitsInBatch / (first.Sample.Count + 64), threads, Math.Max(MostInBatch, threads));
        Sample At(long index) => index == 0 ? first.Sample : Numbered(first.Design, seed, index);
        for (long start = 0; start < count; start += length)
        {
            var batch = new Sample[Math.Min(length, count - start)];
            Parallel.For(0, batch.Length, parallel, k => batch[k] = At(start + k));
            yield return batch;
        }
    }
}
