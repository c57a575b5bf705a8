namespace Sampling.Spatial;

/// <summary>
/// One draw in progress: the current probabilities of the undecided units, and the units selected so far.
/// </summary>
/// <remarks>A unit is held in a slot, which here is its own index. A decided unit's slot holds 0.</remarks>
internal class UnitPool
{
    private readonly List<int> _selected;
    private readonly int? _size;

    /// <param name="prescription">The probabilities to start from.</param>
    /// <param name="size">The size of the sample, if the design fixes it.</param>
    public UnitPool(Prescription prescription, int? size)
        : this(prescription, size, new(prescription.Values.Length))
    {
        var values = prescription.Values;
        foreach (var unit in prescription.Open)
        {
            Probabilities[unit] = values[unit];
        }
    }

    protected UnitPool(Prescription prescription, int? size, AlignedDoubles probabilities)
    {
        Probabilities = probabilities;
        Count = prescription.Open.Length;
        _size = size;
        _selected = new((int)prescription.Probabilities.Total + 2);
        _selected.AddRange(prescription.Certain.AsSpan());
    }

    /// <summary>The number of undecided units.</summary>
    public int Count { get; private set; }

    /// <summary>Whether anything is left to chance.</summary>
    /// <remarks>
    /// Under a fixed size, what remains once the sample is full, or needs every unit, is rounding error.
    /// </remarks>
    public bool IsOpen
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Count > 0 && (_size is not { } size || (_selected.Count < size && _selected.Count + Count > size));
    }

    /// <summary>The current probability in each slot.</summary>
    public AlignedDoubles Probabilities { get; protected set; }

    /// <summary>The slot of a unit, or −1 if it is decided.</summary>
    public virtual int SlotOf(int unit) => IfUndecided(unit);

    /// <summary>A slot if its unit is undecided, and otherwise −1, as for the slot −1.</summary>
    public virtual int IfUndecided(int slot) => slot >= 0 && Probabilities[slot] > 0 ? slot : -1;

    public virtual int UnitAt(int slot) => slot;

    /// <summary>Gives an undecided unit a new probability, which decides it at 0 or 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int slot, double probability)
    {
        if (probability is > Prescription.Settled and < 1 - Prescription.Settled)
        {
            Probabilities[slot] = probability;
            return;
        }

        Probabilities[slot] = 0;
        Count--;
        Release(slot);
        if (probability > 0.5)
        {
            _selected.Add(UnitAt(slot));
        }
    }

    /// <summary>The sample, once the pool is no longer open.</summary>
    public Sample Finish()
    {
        for (var slot = 0; Count > 0 && _selected.Count < _size; slot++)
        {
            if (Probabilities[slot] > 0)
            {
                Set(slot, 1);
            }
        }

        return new(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_selected));
    }

    protected virtual void Release(int slot) { }
}
