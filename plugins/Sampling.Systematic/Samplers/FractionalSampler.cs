using MathNet.Numerics;

namespace Sampling.Systematic;

/// <summary>
/// Steps by N/n exactly, in whole numbers: each unit is n ticks long, a step is N ticks, and the start is one of the
/// first N.
/// </summary>
internal sealed class FractionalSampler(int count, int size) : SystematicSampler(count, size), IIntraclassAnalysis
{
    // The sample changes only when the start passes a multiple of this.
    private readonly int _grain = (int)Euclid.GreatestCommonDivisor(count, size);

    public override bool AllPairsPossible => Enumerable.Range(1, Count - 1).All(lag => Together(0, lag) > 0);

    public override double SupportSize => Count / _grain;

    public override T? As<T>()
        where T : class => typeof(T) == typeof(IIntraclassAnalysis) && (Size == 1 || Size == Count) ? null : this as T;

    public override Sample Draw(RandomSource random) => SampleOf(random.Next(Count));

    public override IEnumerable<(Sample Sample, double Probability)> Support() =>
        Enumerable.Range(0, Count / _grain).Select(start => (SampleOf(start * _grain), 1 / SupportSize));

    public IntraclassAnalysis Analyse(string variable, ImmutableArray<double> values, IDiagnostics diagnostics) =>
        Intraclass.Analyse(variable, values, Size, diagnostics, centred =>
        {
            // A unit joins the sample at one start and leaves it where the next unit joins.
            var totals = new double[Count];
            for (var unit = 1; unit < Count; unit++)
            {
                totals[(long)unit * Size % Count] += centred[unit] - centred[unit - 1];
            }

            totals[0] = SampleOf(0).Units.Sum(unit => centred[unit]);
            for (var start = 1; start < Count; start++)
            {
                totals[start] += totals[start - 1];
            }

            return totals;
        });

    // The starts that take a unit are an arc of n ticks on a circle of N. This is the overlap of two such arcs.
    protected override double Together(int first, int second)
    {
        var apart = (long)Math.Abs(first - second) * Size % Count;
        return (double)(Math.Max(0, Size - apart) + Math.Max(0, Size - (Count - apart))) / Count;
    }

    private Sample SampleOf(int start)
    {
        var units = new int[Size];
        for (var row = 0; row < Size; row++)
        {
            units[row] = (int)((start + ((long)row * Count)) / Size);
        }

        return new(units);
    }
}
