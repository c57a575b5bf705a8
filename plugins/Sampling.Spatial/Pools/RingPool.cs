namespace Sampling.Spatial;

/// <summary>
/// For each open unit of a small frame, the others from nearest to furthest, in rings of equal distance.
/// </summary>
internal sealed class RingTable
{
    public const int MostUnits = 256;

    public RingTable(PoolSource source, bool laterOnly)
    {
        var open = source.Prescription.Open;
        var others = new Candidate[open.Length];
        Rows = new Entry[source.Space.Count][];
        foreach (var unit in open)
        {
            var count = 0;
            foreach (var other in open)
            {
                if (laterOnly ? other > unit : other != unit)
                {
                    others[count++] = new(source.Key(unit, other), other);
                }
            }

            Candidate.Sort(others.AsSpan(0, count));
            var row = new Entry[count];
            Rows[unit] = row;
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
        Unsafe.SkipInit(out Scratch weights);
        var (row, probabilities) = (table.Rows[slot], Probabilities);
        var bounds = new WeightBounds(probabilities[slot]);
        var outcome = selected ? 1 : 0;
        var surprise = outcome - probabilities[slot];
        Set(slot, outcome);

        // Decided units have a bound of 0, which changes no sum and no share, so nothing branches around them.
        var (sum, inside, ring, end) = (0.0, 0.0, 0, 0);
        while (end < row.Length && sum < MaximalShare.Full)
        {
            (inside, ring) = (sum, end);
            for (int last = row[end].RingEnd; end < last; end++)
            {
                sum += weights[end] = bounds.Upper(probabilities[row[end].Unit]);
            }
        }

        // One or two tied units, as most rings have, share without a loop.
        weights[end] = 0;
        var level =
            end - ring <= 2
                ? double.MaxNative((1 - inside) / 2, 1 - inside - double.MinNative(weights[ring], weights[ring + 1]))
                : MaximalShare.Level(weights[ring..end], 1 - inside);
        for (var k = 0; k < end; k++)
        {
            var before = probabilities[row[k].Unit];
            var after = probabilities[row[k].Unit] =
                before - (surprise * double.MinNative(weights[k], level + (k < ring ? 1 : 0)));
            if ((before > 0) & ((after <= Prescription.Settled) | (after >= 1 - Prescription.Settled)))
            {
                Set(row[k].Unit, after);
            }
        }
    }

    [InlineArray(RingTable.MostUnits)]
    private struct Scratch
    {
        private double _first;
    }
}
