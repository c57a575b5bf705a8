namespace Sampling.Unequal;

/// <summary>
/// Ranks the open units by a key made from a uniform number and the target probability, and takes the first (Rosén
/// 1997).
/// </summary>
internal sealed class OrderSampler : TargetSampler
{
    private readonly double[]? _permanent;
    private readonly Func<double, double, double> _key;

    public OrderSampler(
        Targets targets,
        double[]? permanent,
        Func<double, double, double> key,
        IDiagnostics diagnostics
    )
        : base(targets)
    {
        (_permanent, _key) = (permanent, key);

        // With equal targets any key gives a simple random sample.
        AreExact = targets.OpenProbabilities.All(target => target == targets.OpenProbabilities[0]);
        if (!AreExact)
        {
            diagnostics.Warn(
                "an order sample's inclusion probabilities are approximate: the stated ones are its targets. "
                    + "'sampford' meets them exactly."
            );
        }
    }

    public override bool AreExact { get; }

    protected override bool UsesPermanentNumbers => _permanent is not null;

    protected override void DrawOpen(RandomSource random, List<int> places)
    {
        var targets = Targets.OpenProbabilities;
        var negatedKeys = new double[targets.Length];
        for (var place = 0; place < targets.Length; place++)
        {
            negatedKeys[place] = -_key(_permanent?[place] ?? random.NextDouble(), targets[place]);
        }

        places.AddRange(Largest.Places(negatedKeys, Targets.OpenSize));
    }
}
