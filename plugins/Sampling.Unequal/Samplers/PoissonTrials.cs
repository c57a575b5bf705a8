using System.Runtime.CompilerServices;

namespace Sampling.Unequal;

/// <summary>Draws Poisson samples in time proportional to their size, for designs that reject many.</summary>
/// <remarks>
/// Units are grouped by the power of two above their probability. Within a group, geometric jumps find the units that
/// would be drawn at that bound, and each is kept with its own probability over the bound.
/// </remarks>
internal sealed class PoissonTrials
{
    private const int Groups = 32;
    private const int FirstSparseGroup = 3;
    private readonly int[] _places;
    private readonly double[] _keep;
    private readonly List<(int Start, int End, double JumpScale)> _groups = [];

    public PoissonTrials(double[] probabilities)
    {
        var starts = new int[Groups + 1];
        foreach (var probability in probabilities)
        {
            starts[GroupOf(probability) + 1]++;
        }

        for (var group = 0; group < Groups; group++)
        {
            starts[group + 1] += starts[group];
            if (starts[group + 1] > starts[group])
            {
                _groups.Add(
                    (starts[group], starts[group + 1], group == 0 ? 0 : 1 / Math.Log(1 - Math.ScaleB(1, -group)))
                );
            }
        }

        _places = new int[probabilities.Length];
        _keep = new double[probabilities.Length];
        for (var place = 0; place < probabilities.Length; place++)
        {
            var group = GroupOf(probabilities[place]);
            _places[starts[group]] = place;
            _keep[starts[group]] = probabilities[place] * (1L << group);
            starts[group]++;
        }
    }

    /// <summary>Replaces the list's contents with one Poisson sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(RandomSource random, List<int> places)
    {
        places.Clear();
        foreach (var (start, end, jumpScale) in _groups)
        {
            for (var next = start; next < end; next++)
            {
                if (jumpScale != 0)
                {
                    var jump = Math.Log(1 - random.NextDouble()) * jumpScale;
                    if (jump >= end - next)
                    {
                        break;
                    }

                    next += (int)jump;
                }

                if (random.NextDouble() < _keep[next])
                {
                    places.Add(_places[next]);
                }
            }
        }
    }

    // Where jumps would be short, trying every unit costs less than their logarithms.
    private static int GroupOf(double probability) =>
        Math.Min(Groups - 1, -1 - Math.ILogB(Math.Max(probability, 1e-300))) is >= FirstSparseGroup and var group
            ? group
            : 0;
}
