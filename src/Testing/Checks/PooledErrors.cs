namespace Sampling.Testing;

/// <summary>Finds errors in many probabilities that are each too small to show alone.</summary>
/// <remarks>
/// Earlier draws give each probability the sign of its apparent error. A later draw scores the sum of the signs of the
/// events in it. The mean score is known if the probabilities are right, and real errors all push it up.
/// </remarks>
internal sealed class PooledErrors
{
    private readonly int[] _signs;
    private readonly double _expected;
    private readonly double _statedTotal;
    private double _sum;
    private double _squares;
    private int _draws;
    private int _score;
    private int _events;
    private int _mostEvents = 1;

    /// <param name="count">The number of events.</param>
    /// <param name="probability">An event's stated probability, and its share of the earlier draws.</param>
    public PooledErrors(int count, Func<int, (double Stated, double Seen)> probability)
    {
        _signs = new int[count];
        for (var index = 0; index < count; index++)
        {
            var (stated, seen) = probability(index);
            _signs[index] = seen.CompareTo(stated);
            _expected += _signs[index] * stated;
            _statedTotal += stated;
        }
    }

    public void Hit(int index)
    {
        _score += _signs[index];
        _events++;
    }

    public void EndDraw()
    {
        _draws++;
        _sum += _score;
        _squares += (double)_score * _score;
        _mostEvents = Math.Max(_mostEvents, _events);
        (_score, _events) = (0, 0);
    }

    /// <param name="events">What the events are, in the plural.</param>
    public string? Fault(string events)
    {
        if (!Chance.Contradicts(_sum, _squares, 2.0 * _mostEvents, _draws, _expected, 1))
        {
            return null;
        }

        var error = Math.Abs((_sum / _draws) - _expected) / _statedTotal;
        return Invariant($"taken together, those of the {events} are off by about {100 * error:F1}% or more");
    }
}
