using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.InteropServices;

namespace Sampling;

/// <summary>The list of units to sample from, held by column. A unit is its index, from 0, in frame order.</summary>
/// <remarks>Immutable and thread-safe. A column is read when it is first asked for.</remarks>
public sealed class Frame
{
    private readonly ColumnSource _source;

    // Small at first, since each of many thousand clusters has a frame of its own.
    private readonly ConcurrentDictionary<string, ImmutableArray<double>> _numbers = new(1, 1);
    private readonly ConcurrentDictionary<string, TextColumn> _texts = new(1, 1);
    private readonly Lazy<Space> _space;
    private readonly ImmutableArray<int> _positions;

    /// <summary>Builds a frame over a source of columns.</summary>
    /// <param name="source">The columns.</param>
    /// <param name="idColumn">The column of unique ids; by default units go by their row number.</param>
    /// <param name="coordinates">The columns that place the units, if any.</param>
    public Frame(ColumnSource source, string? idColumn = null, Coordinates? coordinates = null)
        : this(source, idColumn, coordinates, default) { }

    private Frame(ColumnSource source, string? idColumn, Coordinates? coordinates, ImmutableArray<int> positions)
    {
        (_source, Count, Coordinates, _positions) = (source, source.Count, coordinates, positions);
        Measures = source.Measures;
        Size = Measures is { } measures ? ImmutableCollectionsMarshal.AsArray(measures)!.Sum() : Count;
        IdColumn = idColumn is null ? null : Resolve(idColumn);
        _space = new(() =>
            Coordinates switch
            {
                null => EuclideanSpace.AlongList(this),
                { Geographic: true } => EuclideanSpace.OnGlobe(this, Coordinates.Columns[0], Coordinates.Columns[1]),
                _ => new EuclideanSpace(Array.ConvertAll([.. Coordinates.Columns], Numbers).Freeze()),
            }
        );
    }

    /// <summary>The number of units, N.</summary>
    public int Count { get; }

    /// <summary>The names of the columns.</summary>
    public IReadOnlyList<string> Columns => _source.Names;

    /// <summary>The column of unique ids, or null if units go by their row number.</summary>
    public string? IdColumn { get; }

    /// <summary>The columns that place the units, or null for a plain list.</summary>
    public Coordinates? Coordinates { get; }

    /// <summary>
    /// Distances between units: straight or great-circle by the coordinates, or else the lag along the list.
    /// </summary>
    public Space Space => _space.Value;

    /// <summary>
    /// Where the population is an area or a length, the units are candidate points, and these are the square metres or
    /// metres that each stands for. Null for a list.
    /// </summary>
    /// <remarks>A design that means to treat all places alike gives a point a chance in proportion to this.</remarks>
    public ImmutableArray<double>? Measures { get; }

    /// <summary>The size of the population: N for a list, or else its area or length.</summary>
    public double Size { get; }

    /// <summary>Whether this is part of a larger frame, so that positions may have gaps.</summary>
    public bool IsSubset => !_positions.IsDefault;

    /// <summary>A unit's index in the whole frame. Lags are differences of positions.</summary>
    public int Position(int unit) => IsSubset ? _positions[unit] : unit;

    /// <summary>A unit's id.</summary>
    public string Id(int unit)
    {
        if (IdColumn is null)
        {
            return (Position(unit) + 1).ToString(CultureInfo.InvariantCulture);
        }

        return _source is Part part ? part.Id(unit) : Text(IdColumn)[unit].ToString();
    }

    /// <summary>Where a unit stands in the input, such as <c>frame.csv:12</c>.</summary>
    public string Locate(int unit) => _source.Locate(unit);

    /// <summary>Whether there is such a column, in any letter case.</summary>
    public bool Has(string column) => Columns.Contains(column, StringComparer.OrdinalIgnoreCase);

    /// <summary>A column that has a finite number for every unit.</summary>
    /// <exception cref="InputException">There is no such column, or a cell is missing or not a number.</exception>
    public ImmutableArray<double> Numbers(string column)
    {
        var values = NumbersOrMissing(column);
        foreach (var value in values)
        {
            if (double.IsNaN(value))
            {
                throw Incomplete(column, values);
            }
        }

        return values;
    }

    /// <summary>A numeric column, with NaN where the value is missing.</summary>
    public ImmutableArray<double> NumbersOrMissing(string column) =>
        _numbers.GetOrAdd(Resolve(column), _source.Numbers);

    /// <summary>
    /// What each unit adds to the population's total: its value, times its measure for an area or a length.
    /// </summary>
    public ImmutableArray<double> Amounts(ImmutableArray<double> values) =>
        Measures is { } measures ? [.. values.Select((value, unit) => value * measures[unit])] : values;

    /// <summary>The <see cref="Size"/> of some units, or for null that of all.</summary>
    public double SizeOf(ImmutableArray<int>? units) =>
        (units, Measures) switch
        {
            ({ } some, { } measures) => some.Sum(unit => measures[unit]),
            _ => units?.Length ?? Size,
        };

    /// <summary>A column as text.</summary>
    public TextColumn Text(string column) => _texts.GetOrAdd(Resolve(column), _source.Text);

    /// <summary>The frame of the given units, in the given order. They keep their ids and positions.</summary>
    public Frame Subset(ImmutableArray<int> units) =>
        new(
            new Part(this, units),
            IdColumn,
            Coordinates,
            IsSubset ? ImmutableArray.CreateRange(units, Position) : units
        );

    private InputException Incomplete(string column, ImmutableArray<double> values)
    {
        const int MostNamed = 10;
        var missing = Enumerable.Range(0, Count).Where(unit => double.IsNaN(values[unit])).ToList();
        var named = missing
            .Take(MostNamed)
            .Select(unit => new Problem(
                $"unit '{Id(unit)}' has no value in column '{column}'. Fill it in, or take the unit out of the frame.",
                Locate(unit)
            ));
        Problem[] rest =
            missing.Count > MostNamed
                ?
                [
                    new(
                        $"column '{column}' lacks {Reporting.Rounding.Count(missing.Count - MostNamed)} more values from here on.",
                        Locate(missing[MostNamed])
                    ),
                ]
                : [];
        return new([.. named, .. rest]);
    }

    private string Resolve(string column) =>
        Columns.Contains(column)
            ? column
            : Columns.FirstOrDefault(name => name.Equals(column, StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException($"the frame has no column '{column}'. {Spelling.Suggest(column, Columns)}");

    private sealed class Part(Frame whole, ImmutableArray<int> units) : ColumnSource
    {
        public override int Count => units.Length;

        public override IReadOnlyList<string> Names => whole.Columns;

        public override ImmutableArray<double>? Measures =>
            whole.Measures is { } measures ? Array.ConvertAll([.. units], unit => measures[unit]).Freeze() : null;

        public override ImmutableArray<double> Numbers(string column) =>
            ImmutableArray.CreateRange(units, static (unit, values) => values[unit], whole.NumbersOrMissing(column));

        public override TextColumn Text(string column) => whole.Text(column).Take(units.AsSpan());

        public override string Locate(int unit) => whole.Locate(units[unit]);

        public string Id(int unit) => whole.Id(units[unit]);
    }
}
