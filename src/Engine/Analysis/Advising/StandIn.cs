using Sampling.Engine.Analysis.Advising.Criteria;

namespace Sampling.Engine.Analysis.Advising;

/// <summary>
/// The frame that strategies are judged on: the user's, thinned if it is large, and shuffled if its order is an accident.
/// </summary>
internal sealed class StandIn
{
    // The units to judge on. A known population needs more, since no model fills in for those left out.
    private const int UnitsForProxies = 4_000,
        UnitsForPopulations = 10_000,
        MostUnits = 40_000;

    // Thinning keeps the sampling fraction, but leaves at least one unit in so many in the sample.
    private const int SparsestSample = 25;
    private const int UnitsInDomain = 50,
        UnitsForLabel = 250;

    private readonly double _rate;

    public StandIn(AdviceRequest request)
    {
        var whole = request.Frame;
        (WholeCount, _rate) = (whole.Count, request.ResponseRate);
        var domains = Groups.By(whole, [.. request.Targets.SelectMany(target => target.By).Distinct()]);
        var count = CountFor(request, domains);
        if (count == whole.Count && request.OrderIsMeaningful)
        {
            (Frame, Model) = (whole, request.Model);
            return;
        }

        var random = new RandomSource(request.Seed, "advise-order");
        var units = InOrderOfContent(request);
        random.Shuffle<int>(units);
        if (count < whole.Count)
        {
            StarvesDomains =
                domains.Labels.Count > 1 && (double)domains.Smallest() * count / whole.Count < UnitsInDomain / 4;
            units = Thinned(units, count, request, domains);
            random.Shuffle<int>(units);
        }

        var chosen = request.OrderIsMeaningful ? [.. units.Order()] : units.Freeze();
        Frame = request.OrderIsMeaningful
            ? whole.Subset(chosen)
            : new(new Rearranged(whole.Subset(chosen)), whole.IdColumn, whole.Coordinates);
        Model = request.Model?.Subset(Frame, chosen);
    }

    public Frame Frame { get; }

    public Superpopulation? Model { get; }

    /// <summary>The number of units in the user's frame.</summary>
    public int WholeCount { get; }

    public bool IsThinned => Frame.Count < WholeCount;

    /// <summary>Whether thinning has left a domain too few units to judge it on.</summary>
    public bool StarvesDomains { get; }

    /// <summary>What a total here is multiplied by to give that of the whole frame.</summary>
    public double Expansion => (double)WholeCount / Frame.Count;

    /// <summary>The sample size here that stands for one in the whole frame.</summary>
    public int SizeFor(int size)
    {
        if (!IsThinned || size == WholeCount)
        {
            return Math.Min(size, Frame.Count);
        }

        var least = Math.Min(size, Frame.Count / SparsestSample);
        return Math.Clamp((int)Math.Round(size / Expansion), Math.Max(1, least), Frame.Count - 1);
    }

    /// <summary>
    /// What a squared coefficient of variation here is multiplied by to give that of a sample from the whole frame.
    /// </summary>
    public double ErrorScale(int size)
    {
        double Error(int n, int units) => (1 / (_rate * n)) - (1.0 / units);
        return IsThinned && Error(SizeFor(size), Frame.Count) is > 0 and var here ? Error(size, WholeCount) / here : 1;
    }

    private static int CountFor(AdviceRequest request, Groups domains)
    {
        var units = request.Frame.Count;
        if (request.ThinTo is { } stated)
        {
            return Math.Min(stated, units);
        }

        var usual = request.HasProxies ? UnitsForProxies : UnitsForPopulations;
        if (units <= usual)
        {
            return units;
        }

        var labels = request
            .Labels.Select(column => Groups.By(request.Frame, [column]).Labels.Count)
            .DefaultIfEmpty()
            .Max();
        var needed = Math.Max((double)UnitsInDomain * units / domains.Smallest(), (double)UnitsForLabel * labels);
        var count = (int)Math.Clamp(needed, usual, MostUnits);
        return units <= 1.25 * count ? units : count;
    }

    // Sorting by a hash of each unit's values makes the advice the same for any order of the rows.
    private static int[] InOrderOfContent(AdviceRequest request)
    {
        const ulong Multiplier = 0x9E3779B97F4A7C15;
        static ulong Mixed(ulong hash, ulong value) => ulong.RotateLeft((hash ^ value) * Multiplier, 29);
        var frame = request.Frame;
        var hashes = new ulong[frame.Count];
        string[] numbers =
        [
            .. request.Targets.Select(target => target.Column),
            .. request.Auxiliary,
            .. frame.Coordinates?.Columns ?? [],
        ];
        foreach (var values in numbers.Select(frame.Numbers))
        {
            for (var unit = 0; unit < hashes.Length; unit++)
            {
                hashes[unit] = Mixed(hashes[unit], BitConverter.DoubleToUInt64Bits(values[unit]));
            }
        }

        foreach (var labels in request.Labels.Select(frame.Text))
        {
            for (var unit = 0; unit < hashes.Length; unit++)
            {
                foreach (var letter in labels[unit])
                {
                    hashes[unit] = Mixed(hashes[unit], letter);
                }
            }
        }

        int[] units = [.. Enumerable.Range(0, frame.Count)];
        Array.Sort(hashes, units);
        return units;
    }

    // Evenly spaced ranks of the first variable within each domain keep its distribution, long tail and all.
    private static int[] Thinned(int[] units, int count, AdviceRequest request, Groups domains)
    {
        if (request.Targets is [var first, ..])
        {
            var values = request.Frame.Numbers(first.Column);
            Array.Sort(Array.ConvertAll(units, unit => values[unit]), units);
        }

        var ordered = domains.Labels.Count == 1 ? units : [.. units.OrderBy(unit => domains.Of[unit])];
        return [.. Enumerable.Range(0, count).Select(step => ordered[(int)((step + 0.5) * units.Length / count)])];
    }

    /// <summary>The columns of a subset, whose units take new positions in the order that they now have.</summary>
    private sealed class Rearranged(Frame part) : ColumnSource
    {
        public override int Count => part.Count;

        public override IReadOnlyList<string> Names => part.Columns;

        public override ImmutableArray<double> Numbers(string column) => part.NumbersOrMissing(column);

        public override TextColumn Text(string column) => part.Text(column);

        public override string Locate(int unit) => part.Locate(unit);
    }
}
