namespace Sampling.Composite;

/// <summary>The first stage of a cluster design, and the designs within its clusters.</summary>
internal sealed class Stages(
    Partition clusters,
    Part first,
    PartDesign design,
    Take take,
    bool subsampled,
    CancellationToken cancellation
)
{
    /// <summary>
    /// With more clusters than this, their samplers would outweigh the frame, and are prepared anew when a cluster is
    /// drawn.
    /// </summary>
    public const int MostKept = 20_000;

    private readonly Part?[]? _kept = clusters.Count <= MostKept ? new Part?[2 * clusters.Count] : null;

    public Partition Clusters => clusters;

    public Part First => first;

    public Take Take => take;

    /// <summary>False if drawn clusters are taken whole.</summary>
    public bool Subsampled => subsampled;

    /// <summary>
    /// Whether exactly <see cref="Take.Extras"/> clusters take an extra unit. Where their number is random, each does
    /// so independently.
    /// </summary>
    public bool CountsExtras => first.Sampler.Traits.FixedSize == take.Clusters;

    /// <summary>The design within a cluster, at the plain size or with the extra unit.</summary>
    public Part Within(int cluster, bool extra)
    {
        cancellation.ThrowIfCancellationRequested();
        var more = extra && take.Extras > 0 ? 1 : 0;
        return _kept is null
            ? design.Prepare(cluster, take.Size + more)
            : _kept[(2 * cluster) + more] ??= design.Prepare(cluster, take.Size + more);
    }

    /// <summary>The mean of a quantity over whether a drawn cluster takes the extra unit.</summary>
    public double Mean(double plain, double extra) => plain + (take.ChanceOfExtra * (extra - plain));

    /// <summary>The covariance between two drawn clusters' taking the extra unit.</summary>
    public double CovarianceOfExtras =>
        CountsExtras && take.Extras > 0 ? -take.ChanceOfExtra * (1 - take.ChanceOfExtra) / (take.Clusters - 1) : 0;

    public bool[] DrawExtras(int drawn, RandomSource random)
    {
        var extras = new bool[drawn];
        if (take.Extras > 0)
        {
            foreach (
                var draw in CountsExtras
                    ? random.Choose(drawn, take.Extras)
                    : Enumerable.Range(0, drawn).Where(_ => random.NextDouble() < take.ChanceOfExtra)
            )
            {
                extras[draw] = true;
            }
        }

        return extras;
    }
}
