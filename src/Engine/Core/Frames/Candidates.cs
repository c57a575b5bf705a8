namespace Sampling.Engine.Core.Frames;

/// <summary>A point within a feature.</summary>
/// <param name="Feature">The feature, as a unit of the frame of features.</param>
/// <param name="Place">Where it is.</param>
/// <param name="Measure">The area or the length that it stands for.</param>
internal readonly record struct Candidate(int Feature, Position Place, double Measure);

/// <summary>Lays candidate points over an area or a length, for a design to choose among.</summary>
/// <remarks>
/// Features that the design cannot tell apart form a class. A class's features are laid end to end and cut into equal
/// pieces, and each piece gets one point, uniformly at random. So every place has the same chance within its class,
/// however small its feature, and the measures of a class's points sum to exactly its own.
/// </remarks>
internal sealed class Candidates
{
    // With more features than this, numbers that are within 1/16 of each other share a class.
    private const int MostExact = 200_000;

    private readonly StudyFrame _features;
    private readonly ILayer _layer;
    private readonly ImmutableArray<double> _measures;
    private readonly int[] _classes;

    /// <param name="features">The frame of features.</param>
    /// <param name="labels">The columns that the design reads as labels.</param>
    /// <param name="numbers">The columns that it reads as numbers.</param>
    public Candidates(StudyFrame features, IEnumerable<string> labels, IEnumerable<string> numbers)
    {
        _features = features;
        _layer = features.Geography!.Layer!;
        _measures = _layer.Measures();
        _classes = new int[features.Frame.Count];
        var count = 1;
        foreach (var text in labels.Select(features.Frame.Text))
        {
            var codes = new Dictionary<string, long>().GetAlternateLookup<ReadOnlySpan<char>>();
            count = Split(unit => codes.TryAdd(text[unit], unit) ? unit : codes[text[unit]]);
        }

        foreach (var values in numbers.Select(features.Frame.NumbersOrMissing))
        {
            count = Split(unit =>
                BitConverter.DoubleToInt64Bits(values[unit]) >> (_classes.Length > MostExact ? 48 : 0)
            );
        }

        var totals = new double[count];
        for (var unit = 0; unit < _classes.Length; unit++)
        {
            totals[_classes[unit]] += MeasureOf(unit);
        }

        Totals = totals.Freeze();
    }

    /// <summary>The area or the length of each class.</summary>
    public ImmutableArray<double> Totals { get; }

    public int ClassOf(int feature) => _classes[feature];

    /// <summary>The points, in the order of their features.</summary>
    /// <param name="counts">The number of points in each class.</param>
    /// <param name="random">The generator.</param>
    public List<Candidate> Lay(int[] counts, RandomSource random)
    {
        var cursors = counts.Select((count, number) => new Cursor(count, Totals[number] / count, random)).ToArray();
        List<Candidate> points = new(counts.Sum());
        List<double> fractions = [];
        for (var feature = 0; feature < _classes.Length; feature++)
        {
            var cursor = cursors[_classes[feature]];
            cursor.Pass(MeasureOf(feature), fractions);
            if (fractions.Count > 0)
            {
                var places = new Position[fractions.Count];
                _layer.Place(_features.RowOf(feature), [.. fractions], random, places);
                foreach (var place in places)
                {
                    points.Add(new(feature, place, cursor.Piece));
                }
            }
        }

        return points;
    }

    private double MeasureOf(int feature) => _measures[_features.RowOf(feature)];

    private int Split(Func<int, long> code)
    {
        Dictionary<(int Class, long Code), int> classes = [];
        for (var unit = 0; unit < _classes.Length; unit++)
        {
            var key = (_classes[unit], code(unit));
            classes.TryAdd(key, classes.Count);
            _classes[unit] = classes[key];
        }

        return classes.Count;
    }

    /// <summary>Moves along the features of one class.</summary>
    private sealed class Cursor(int count, double piece, RandomSource random)
    {
        private int _done;
        private double _passed;
        private double _next = piece * random.NextDouble();

        public double Piece => piece;

        /// <summary>Finds how far through the next feature each of its points lies.</summary>
        public void Pass(double measure, List<double> fractions)
        {
            fractions.Clear();
            while (_done < count && _next < _passed + measure)
            {
                fractions.Add(Math.Clamp((_next - _passed) / measure, 0, 1 - 1e-15));
                _done++;
                _next = piece * (_done + random.NextDouble());
            }

            _passed += measure;
        }
    }
}
