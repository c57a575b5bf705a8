namespace Sampling;

/// <summary>
/// A column of text, packed into one buffer so that a million ids are not a million objects. Immutable.
/// </summary>
public sealed class TextColumn
{
    private readonly char[] _letters;
    private readonly int[] _starts;

    private TextColumn(char[] letters, int[] starts, int count) =>
        (_letters, _starts, Count) = (letters, starts, count);

    /// <summary>The number of cells.</summary>
    public int Count { get; }

    /// <summary>The text of one cell; empty where the value is missing.</summary>
    public ReadOnlySpan<char> this[int unit]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(unit, Count);
            return _letters.AsSpan(_starts[unit], _starts[unit + 1] - _starts[unit]);
        }
    }

    /// <summary>Packs the given texts.</summary>
    public static TextColumn Of(IEnumerable<string?> texts)
    {
        var builder = new Builder();
        foreach (var text in texts)
        {
            builder.Add(text);
        }

        return builder.Build();
    }

    /// <summary>The first cell that holds a character, or −1.</summary>
    public int FirstWith(char letter)
    {
        var at = _letters.AsSpan(0, _starts[Count]).IndexOf(letter);
        return at < 0 ? -1 : _starts.AsSpan(0, Count).LastIndexOfAnyInRange(0, at);
    }

    /// <summary>The given cells, in the given order.</summary>
    public TextColumn Take(ReadOnlySpan<int> units)
    {
        var builder = new Builder(units.Length);
        foreach (var unit in units)
        {
            builder.Add(this[unit]);
        }

        return builder.Build();
    }

    /// <summary>Collects cells one at a time.</summary>
    public sealed class Builder
    {
        private char[] _letters = new char[64];
        private int[] _starts;
        private int _count;

        /// <summary>Starts a column of unknown length.</summary>
        public Builder()
            : this(15) { }

        /// <summary>Starts a column with room for the cells that are expected. More may be added.</summary>
        public Builder(int expected) => _starts = new int[Math.Max(1, expected) + 1];

        /// <summary>Appends a cell.</summary>
        public void Add(ReadOnlySpan<char> text)
        {
            var start = _starts[_count];
            if ((long)start + text.Length > _letters.Length)
            {
                if ((long)start + text.Length > Array.MaxLength)
                {
                    throw new InputException("a text column holds over two billion characters, which is the limit.");
                }

                Array.Resize(ref _letters, (int)Math.Min(Array.MaxLength, Growth() * (start + text.Length)));
            }

            if (_count + 2 > _starts.Length)
            {
                Array.Resize(ref _starts, 2 * _starts.Length);
            }

            text.CopyTo(_letters.AsSpan(start));
            _starts[++_count] = start + text.Length;
        }

        /// <summary>The column of the cells so far.</summary>
        public TextColumn Build() => new(_letters, _starts, _count);

        // Enough for the expected cells if they are like those so far, but not on the evidence of very few.
        private double Growth() => Math.Clamp(1.1 * _starts.Length / (_count + 1), 1.25, 32);
    }
}
