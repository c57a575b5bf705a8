namespace Sampling.Spatial;

/// <summary>For each open unit of a small frame, the others from nearest to furthest, in rings of equal distance.</summary>
internal sealed class RingTable
{
    public const int MostUnits = 256;

    public RingTable(PoolSource source, bool laterOnly)
    {
        var open = source.Prescription.Open;
        Rows = new Entry[source.Space.Count][];
        foreach (var unit in open)
        {
            Candidate[] others = [.. open.Where(other => laterOnly ? other > unit : other != unit).Select(other => new Candidate(source.Key(unit, other), other))];
            Candidate.Sort(others);
            var row = Rows[unit] = new Entry[others.Length];
            for (int start = 0, end = 0; start < row.Length; start = end)
            {
                while (end < row.Length && others[end].Key == others[start].Key)
                {
                    end++;
                }

                for (var k = start; k < end; k++)
                {
                    row[k] = new((byte)others[k].Index, (byte)start, (byte)end);
                }
            }
        }
    }

    public Entry[][] Rows { get; }

    public readonly record struct Entry(byte Unit, byte RingStart, byte RingEnd);
}

/// <summary>A pool that reads neighbours from a table, for simulations on small frames.</summary>
internal sealed class RingPool(PoolSource source, int? size, RingTable table) : NearPool(source, size)
{
    private Candidate[] _found = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Span<Candidate> Nearest(int slot, int count, double bound = double.MaxValue)
    {
        var row = table.Rows[slot];
        var found = 0;
        for (var k = 0; k < row.Length && (found < count || row[k].RingStart < k); k++)
        {
            if (Probabilities[row[k].Unit] > 0)
            {
                var key = Source.Key(slot, row[k].Unit);
                if (key > bound)
                {
                    break;
                }

                if (found == _found.Length)
                {
                    Array.Resize(ref _found, (4 * found) + 8);
                }

                _found[found++] = new(key, row[k].Unit);
            }
        }

        return _found.AsSpan(0, found);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Reach(int slot)
    {
        var (bounds, probabilities, sum) = (new WeightBounds(Probabilities[slot]), Probabilities, 0.0);
        foreach (var entry in table.Rows[slot])
        {
            if ((sum += bounds.Upper(probabilities[entry.Unit])) >= MaximalShare.Full)
            {
                return Source.Key(slot, entry.Unit);
            }
        }

        return double.MaxValue;
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Decide(int slot, bool selected)
    {
        Unsafe.SkipInit(out Scratch<double> weights);
        Unsafe.SkipInit(out Scratch<byte> units);
        var (row, probabilities) = (table.Rows[slot], Probabilities);
        var bounds = new WeightBounds(probabilities[slot]);
        var outcome = selected ? 1 : 0;
        var surprise = outcome - probabilities[slot];
        Set(slot, outcome);

        // Decided units have a bound of 0, and are written over rather than branched around.
        var (sum, inside, count, ring) = (0.0, 0.0, 0, 0);
        for (var k = 0; k < row.Length && sum < MaximalShare.Full;)
        {
            (inside, ring) = (sum, count);
            for (int end = row[k].RingEnd; k < end; k++)
            {
                var unit = row[k].Unit;
                var probability = probabilities[unit];
                units[(byte)count] = unit;
                sum += weights[(byte)count] = bounds.Upper(probability);
                count += probability > 0 ? 1 : 0;
            }
        }

        var level = count - ring == 1 ? 1 - inside : MaximalShare.Level(weights[ring..count], 1 - inside);
        for (var k = 0; k < count; k++)
        {
            var weight = k < ring ? weights[(byte)k] : double.MinNative(weights[(byte)k], level);
            Set(units[(byte)k], probabilities[units[(byte)k]] - (surprise * weight));
        }
    }

    [InlineArray(RingTable.MostUnits)]
    private struct Scratch<T>
    {
        private T _first;
    }
}
