namespace Sampling.ModelBased;

/// <summary>
/// A discrete search from many starts. Along a line it adds regular patterns, and moves whole runs of units together.
/// </summary>
internal sealed class ExchangeSearch(Criterion criterion, BestSamples best, bool alongLine, double effort, Watch watch)
{
    private const double MostCells = 5e7,
        MostStartSteps = 2e10,
        Steps = 3e9;
    private const int Rounds = 40,
        Patience = 60,
        MostSpacings = 64;
    private readonly int _count = criterion.Count,
        _size = criterion.Size;

    // About what one exact error costs, at worst.
    private readonly double _errorCost =
        2000 + (criterion.Size * (double)criterion.Size * (criterion is KrigingCriterion ? 30 : 5));

    public static string Limit => "N·n = 50 million, and for 'blup' N·n² = 80 billion";

    public static bool IsWithinLimit(Criterion criterion) =>
        (double)criterion.Count * criterion.Size <= MostCells && criterion.StartCost <= MostStartSteps;

    public void Run()
    {
        var budget = new Budget(effort * Steps, watch);
        var random = new RandomSource(0, "exchange");
        var exchange = criterion.NewExchange();
        int[][] patterns = alongLine ? Patterns() : [];
        int[][] starts = [.. best.Ties.Take(1), .. patterns];
        for (var round = 0; round < Rounds * effort + starts.Length && (round == 0 || !budget.IsSpent); round++)
        {
            var record = best.Least - best.Tolerance;
            var start = round < starts.Length ? starts[round] : Restart(round, random);
            exchange.Start(start, budget);
            exchange.Descend(budget);
            var found = exchange.TabuSearch(Patience, random, budget);
            var error = best.Offer(found);
            if (alongLine && (error < record || round < starts.Length))
            {
                ShiftRuns(found, error, budget);
            }
        }
    }

    // The best of the evenly spaced samples with any gap at the ends, and the best of those clustered at the ends.
    private int[][] Patterns()
    {
        var widest = Math.Min((_count - _size) / 2, _count / _size);

        // Equal steps from one unit to another, each rounded to the nearest unit.
        int[] EvenlyBetween(int first, int last)
        {
            var gaps = _size - 1L;
            int Offset(int slot) => (int)(((2L * slot * (last - first)) + gaps) / (2 * gaps));
            return [.. Enumerable.Range(0, _size).Select(slot => first + Offset(slot))];
        }

        var even = Enumerable
            .Range(0, MostSpacings)
            .Select(k => (int)((long)k * (widest + 1) / MostSpacings))
            .Distinct()
            .SelectMany(gap => new[] { (First: gap, Last: _count - 1 - gap), (First: gap, Last: _count - 2 - gap) })
            .Where(ends => _size > 1 && ends.Last - ends.First >= _size - 1)
            .Select(ends => EvenlyBetween(ends.First, ends.Last))
            .Prepend(EquallySpaced.Units(_count, _size));
        int[][] clustered = [EndClustered.Units(_count, _size, _size / 2), EndClustered.Units(_count, _size, _size)];
        int[][] patterns = [BestOf(even), BestOf(clustered)];
        ShiftRuns(patterns[0], best.Offer(patterns[0]), new(effort * Steps / 3, watch.Silent));
        return patterns;
    }

    private int[] BestOf(IEnumerable<int[]> samples)
    {
        var errors = samples.Select(units => (Units: units, Error: best.Offer(units))).ToList();
        var least = errors.Min(sample => sample.Error);
        var tie = criterion.TieTolerance > 0 ? best.Tolerance : 0;
        return errors.Find(sample => !(sample.Error > least + tie)).Units;
    }

    private int[] Perturb(int[] units, RandomSource random)
    {
        int[] shaken = [.. units];
        for (var moves = 2 + random.Next((_size / 3) + 1); moves > 0; moves--)
        {
            var unit = random.Next(_count);
            if (!shaken.Contains(unit))
            {
                shaken[random.Next(_size)] = unit;
            }
        }

        return shaken;
    }

    // Evening out two distant gaps takes a move of every unit between them, and each single move on the way is uphill.
    private void ShiftRuns(int[] units, double error, Budget budget)
    {
        var everyRun = _errorCost * _size * _size < Steps / 100;
        var runs = Enumerable
            .Range(0, _size)
            .SelectMany(first => Enumerable.Range(first, _size - first).Select(last => (first, last)))
            .Where(run => everyRun || run.first == 0 || run.last == _size - 1)
            .SelectMany(run => new[] { (run, step: -1), (run, step: 1) })
            .ToArray();
        for (int next = 0, idle = 0; idle < runs.Length && !budget.IsSpent; next = (next + 1) % runs.Length, idle++)
        {
            var ((first, last), step) = runs[next];
            while (
                units[first] + step > (first > 0 ? units[first - 1] : -1)
                && units[last] + step < (last + 1 < _size ? units[last + 1] : _count)
                && !budget.IsSpent
            )
            {
                int[] shifted = [.. units.Select((unit, slot) => slot >= first && slot <= last ? unit + step : unit)];
                budget.Spend(_errorCost);
                var value = best.Offer(shifted);
                if (!(value < error - best.Tolerance))
                {
                    break;
                }

                units = shifted;
                error = value;
                idle = 0;
            }
        }
    }

    // Fresh samples alternate with perturbations of the best so far.
    private int[] Restart(int round, RandomSource random) =>
        round % 2 == 0 || best.Ties.Count == 0 ? random.Choose(_count, _size) : Perturb(best.Ties[^1], random);
}
