using System.Numerics;

namespace Sampling.Engine.Core.Frames;

/// <summary>
/// Finds a unit by its id. An open hash table of unit numbers, so that ten million ids cost no objects.
/// </summary>
internal sealed class IdIndex
{
    private readonly TextColumn _ids;
    private readonly int[] _slots;

    public IdIndex(TextColumn ids)
    {
        (_ids, _slots) = (ids, new int[BitOperations.RoundUpToPowerOf2((uint)(ids.Count * 1.5) + 2)]);
        for (var unit = 0; unit < ids.Count; unit++)
        {
            ref var slot = ref Slot(ids[unit]);
            if (slot == 0)
            {
                slot = unit + 1;
            }
            else
            {
                Repeats++;
            }
        }
    }

    /// <summary>How many units have the id of an earlier one.</summary>
    public int Repeats { get; }

    /// <summary>
    /// Whether each id is longer than the last, or as long and later in order. Such ids, as most registers have, are
    /// unique without an index.
    /// </summary>
    public static bool Ascend(TextColumn ids)
    {
        ReadOnlySpan<char> last = [];
        for (var unit = 0; unit < ids.Count; unit++)
        {
            var id = ids[unit];
            if (id.Length < last.Length || (id.Length == last.Length && id.SequenceCompareTo(last) <= 0))
            {
                return false;
            }

            last = id;
        }

        return true;
    }

    /// <summary>The first unit with this id, or −1.</summary>
    public int Find(ReadOnlySpan<char> id) => Slot(id) - 1;

    private ref int Slot(ReadOnlySpan<char> id)
    {
        var mask = _slots.Length - 1;
        var at = string.GetHashCode(id) & mask;
        while (_slots[at] != 0 && !_ids[_slots[at] - 1].SequenceEqual(id))
        {
            at = (at + 1) & mask;
        }

        return ref _slots[at];
    }
}
