namespace Sampling.ModelBased;

/// <summary>
/// A sample that changes by one unit at a time, and knows cheaply what every such change would do to its error.
/// </summary>
internal abstract class Exchange(Criterion criterion)
{
    private const double LeastRelativeGain = 1e-11;
    private readonly double[] _changes = new double[criterion.Count];

    // The first move at which each unit may enter the sample: never, while it is in.
    private readonly int[] _barredUntil = new int[criterion.Count];

    /// <summary>The error of the current sample. Rounding gathers in it, so a result must be checked afresh.</summary>
    public abstract double Error { get; }

    /// <summary>The unit in each slot, in no order.</summary>
    protected int[] Units { get; } = new int[criterion.Size];

    private double Tie => criterion.TieTolerance * Math.Abs(Error);

    public int[] Sorted() => [.. Units.Order()];

    public void Start(int[] units, Budget budget)
    {
        units.CopyTo(Units, 0);
        Rebuild();
        budget.Spend(criterion.StartCost);
        Array.Clear(_barredUntil);
        Array.ForEach(Units, unit => _barredUntil[unit] = int.MaxValue);
    }

    /// <summary>Moves each unit in turn to its best place, until none gains or the budget is spent.</summary>
    public void Descend(Budget budget)
    {
        for (int slot = 0, idle = 0; idle < Units.Length && !budget.IsSpent; slot = (slot + 1) % Units.Length, idle++)
        {
            budget.Spend(criterion.Count);
            if (BestFor(slot, -LeastRelativeGain * Math.Abs(Error), int.MaxValue - 1, 0) is (>= 0 and var unit, _))
            {
                Move(slot, unit, 0, budget);
                idle = 0;
            }
        }
    }

    /// <summary>
    /// Tabu search (Glover 1989): takes the best swap even if it is uphill, and bars its undoing for a while. Returns
    /// the best sample met.
    /// </summary>
    public int[] TabuSearch(int patience, RandomSource random, Budget budget)
    {
        var best = Sorted();
        var least = Error;
        var heldUntil = new int[Units.Length];
        for (int move = 0, idle = 0; idle < patience && !budget.IsSpent; move++, idle++)
        {
            var record = least - Error - (LeastRelativeGain * Math.Abs(least));
            var leaving = -1;
            var entering = -1;
            var change = double.PositiveInfinity;
            for (var slot = 0; slot < Units.Length; slot++)
            {
                var below = heldUntil[slot] > move ? Math.Min(change - Tie, record) : change - Tie;
                if (BestFor(slot, below, move, record) is (>= 0 and var unit, var found))
                {
                    leaving = slot;
                    entering = unit;
                    change = found;
                }
            }

            budget.Spend((double)criterion.Count * Units.Length);
            if (leaving < 0)
            {
                break;
            }

            heldUntil[leaving] = move + 1 + random.Next((Units.Length / 3) + 1);
            Move(
                leaving,
                entering,
                move + 2 + random.Next(Math.Min(criterion.Count - Units.Length, Units.Length + 10)),
                budget
            );
            if (change < record)
            {
                best = Sorted();
                least = Error;
                idle = 0;
            }
        }

        return best;
    }

    /// <summary>
    /// Works out the state for <see cref="Units"/>, which it may change if the estimator cannot use them.
    /// </summary>
    protected abstract void Rebuild();

    /// <summary>Writes the change in the error if each unit took the slot, less a constant that it returns.</summary>
    protected abstract double Changes(int slot, Span<double> changes);

    /// <summary>Gives the slot to a unit from outside the sample, and returns about how many steps that took.</summary>
    protected abstract double Swap(int slot, int unit);

    private void Move(int slot, int unit, int barredUntil, Budget budget)
    {
        (_barredUntil[Units[slot]], _barredUntil[unit]) = (barredUntil, int.MaxValue);
        budget.Spend(Swap(slot, unit));
    }

    // A barred unit may still enter if that would set a record.
    private (int Unit, double Change) BestFor(int slot, double below, int move, double record)
    {
        var constant = Changes(slot, _changes);
        var best = -1;
        var least = below - constant;
        var changes = _changes;
        var tie = Tie;
        for (var unit = 0; unit < changes.Length; unit++)
        {
            if (
                changes[unit] < least
                && (
                    _barredUntil[unit] <= move
                    || (_barredUntil[unit] != int.MaxValue && changes[unit] + constant < record)
                )
            )
            {
                (best, least) = (unit, changes[unit] - tie);
            }
        }

        return (best, (best < 0 ? least : changes[best]) + constant);
    }
}
