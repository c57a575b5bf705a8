namespace Sampling.Composite;

/// <summary>Prices for several totals that move slowly toward those at which the best cuts meet every target.</summary>
/// <remarks>
/// The prices of any one cutting will not do. A total that it serves well has the price 0, so the next cutting would
/// ignore that total, and the search would swing between them.
/// </remarks>
internal sealed class SteadyPrices
{
    private const int BoldSteps = 5;

    private readonly Dictionary<int, double> _prices = [];
    private int _steps;

    /// <summary>Starts from each total's price in the uncut strata were it alone, lowered for the cuts to come.</summary>
    public SteadyPrices(IReadOnlyList<StratumSummary> uncut, double rate, int least, int most)
    {
        foreach (var stratum in uncut)
        {
            foreach (var (total, variance) in stratum.Terms)
            {
                var root = stratum.Units * Math.Sqrt(variance * stratum.Cost / rate) / most;
                _prices[total] = _prices.GetValueOrDefault(total) + root;
            }
        }

        _prices = _prices.ToDictionary(entry => entry.Key, entry => entry.Value * entry.Value);
        Tariff = new(total => _prices[total], rate, least);
    }

    public Tariff Tariff { get; }

    /// <summary>Prices halfway from these to a cutting's own, which cannot be more than doubled.</summary>
    public Tariff Toward(Tariff own) =>
        own with
        {
            PriceOf = total => (_prices[total] + Math.Min(own.PriceOf(total), 3 * _prices[total])) / 2,
        };

    /// <summary>Raises the price of each total whose target these strata would miss, and lowers the others.</summary>
    public void Adjust(IReadOnlyList<StratumSummary> strata)
    {
        var variances = _prices.ToDictionary(entry => entry.Key, _ => 0.0);
        foreach (var stratum in strata)
        {
            var priced = stratum.Terms.Sum(term => _prices[term.Total] * term.Variance);
            var ideal = stratum.Units * Math.Sqrt(priced / (Tariff.Rate * stratum.Cost));
            var factor = StratumSummary.Factor(
                stratum.Units,
                Math.Clamp(ideal, stratum.Least, stratum.Units),
                Tariff.Rate
            );
            Array.ForEach(stratum.Terms, term => variances[term.Total] += term.Variance * factor);
        }

        _steps++;
        foreach (var (total, variance) in variances)
        {
            var step = Math.Clamp(variance, 0.25, 4);
            _prices[total] = Math.Min(_prices[total] * (_steps <= BoldSteps ? step : Math.Sqrt(step)), 1e30);
        }
    }
}
