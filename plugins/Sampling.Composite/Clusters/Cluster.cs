namespace Sampling.Composite;

/// <summary>
/// Draws clusters of units by any design, and then takes each whole or samples within it by any other.
/// </summary>
[Component(
    "cluster",
    Aliases = ["two-stage"],
    Citation = "Särndal, Swensson and Wretman (1992)",
    Title = "cluster sampling"
)]
public sealed class Cluster(Cluster.Options options, IComponentFactory components) : IDesign
{
    /// <param name="By">The columns whose labels, taken together, make the clusters.</param>
    /// <param name="Select">
    /// The design that draws clusters. It sees a frame of clusters, with `cluster_size`, the totals of numeric columns
    /// and mean coordinates.
    /// </param>
    /// <param name="Clusters">How many clusters to draw. By default as many as n calls for.</param>
    /// <param name="Within">
    /// The design in each drawn cluster. By default the cluster is taken whole, unless `units-per-cluster` asks for a
    /// simple random sample.
    /// </param>
    /// <param name="UnitsPerCluster">
    /// The sample size in each drawn cluster. By default n is shared equally among them.
    /// </param>
    /// <param name="ClusterColumns">
    /// Numeric columns that describe the cluster, and repeat on each of its units. `select` sees their value, not their
    /// total.
    /// </param>
    public sealed record Options(
        [Column(Text = true)] [MinLength(1)] IReadOnlyList<string> By,
        [DefaultComponent("srs")] [AddsColumns(ClusterSource.SizeColumn, ClusterSource.IdColumn)] IDesign Select,
        [Range(1, int.MaxValue)] int? Clusters = null,
        IDesign? Within = null,
        [Range(1, int.MaxValue)] int? UnitsPerCluster = null,
        [Column] IReadOnlyList<string>? ClusterColumns = null
    );

    public ISampler Prepare(DesignContext context)
    {
        var clusters = new Partition(context.Frame, options.By);
        if (clusters.Unlabelled is var (unit, column))
        {
            throw new InputException(
                $"unit '{context.Frame.Id(unit)}' has no label in column '{column}', so it belongs to no "
                    + "cluster. Fill it in, or take the unit out of the frame.",
                context.Frame.Locate(unit)
            );
        }

        var within = options.Within ?? (options.UnitsPerCluster is null ? null : components.Create<IDesign>("srs"));
        var design = new PartDesign(within, context, clusters, "cluster");
        var count = ClusterCount(context, clusters.Count, within is not null);
        var first = SelectClusters(context, clusters, ref count);
        var take = within is null ? new Take(null) : TakeOf(context, count, design);
        if (take.Size is not null)
        {
            WarnOfSmallClusters(context, clusters, take, design);
        }

        var stages = new Stages(clusters, first, design, take, subsampled: within is not null, context.Cancellation);
        return new ClusterSampler(stages, components);
    }

    private static void WarnOfSmallClusters(DesignContext context, Partition clusters, Take take, PartDesign design)
    {
        var small = clusters.Units.Count(units => units.Length < take.Largest);
        if (small > 0 && !design.RepeatsUnits)
        {
            var verb = small == 1 ? "has" : "have";
            context.Diagnostics.Warn(
                $"{small} of the {clusters.Count} clusters {verb} fewer than {take.Largest} units. "
                    + "Such a cluster is taken whole when it is drawn, and the sample is then smaller than planned. "
                    + "Merge small clusters to avoid that."
            );
        }
    }

    private int? ClusterCount(DesignContext context, int available, bool subsampled)
    {
        if (context.Size is null)
        {
            return options.Clusters;
        }

        if (options.Clusters is { } given)
        {
            if (!subsampled)
            {
                context.Diagnostics.Warn(
                    "whole clusters are taken, so `clusters` sets the sample size and n is not used. "
                        + "Give a `within` design to draw n units."
                );
            }

            return given;
        }

        var each = options.UnitsPerCluster
            ?? (
                subsampled
                    ? throw new InputException(
                        "the design 'cluster' cannot tell how to divide n between its stages. "
                            + "Give `clusters` or `units-per-cluster`."
                    )
                    : (double)context.Frame.Count / available
            );
        return Math.Max(
            1,
            (int)Math.Round(context.RequireSize(withReplacement: subsampled) / each, MidpointRounding.AwayFromZero)
        );
    }

    private Part SelectClusters(DesignContext context, Partition clusters, ref int? count)
    {
        var source = new ClusterSource(context.Frame, clusters, options.ClusterColumns ?? [], context.Diagnostics);
        var frame = new Frame(source, ClusterSource.IdColumn, context.Frame.Coordinates);
        try
        {
            return new(frame, options.Select.Prepare(context with { Frame = frame, Size = count, Model = null }));
        }
        catch (NotApplicableException) when (count > clusters.Count && context.Frame.IsSubset)
        {
            context.Diagnostics.Warn("there are fewer clusters than were asked for, so all of them are taken.");
            count = clusters.Count;
            return new(frame, new Census(clusters.Count));
        }
        catch (NotApplicableException) when (count > clusters.Count)
        {
            throw new NotApplicableException(
                $"the design asks for {count} clusters, but the frame has only {clusters.Count}. "
                    + $"Ask for at most {clusters.Count}."
            );
        }
        catch (InputException error)
        {
            throw count is null && error is not NotApplicableException && error.Problems[0].Place is null
                ? new InputException("the design 'cluster' needs the number of clusters to draw. Give `clusters`.")
                : PartDesign.Within("the selection of clusters", error);
        }
    }

    private Take TakeOf(DesignContext context, int? clusters, PartDesign design)
    {
        if (context.Size is null || clusters is not { } count)
        {
            return new(options.UnitsPerCluster);
        }

        var size = context.RequireSize(withReplacement: true);
        if (size > context.Frame.Count && !design.RepeatsUnits)
        {
            context.RequireSize();
        }

        if (options is { Clusters: { } asked, UnitsPerCluster: { } each } && (long)asked * each != size)
        {
            throw new NotApplicableException(
                $"{asked} clusters of {each} units make {(long)asked * each}, but n is {size}. "
                    + "Give only two of `n`, `clusters` and `units-per-cluster`."
            );
        }

        return size >= count
            ? new(size / count, size % count, count)
            : throw new NotApplicableException(
                $"n = {size} is too few for {count} clusters, since n counts the final units. "
                    + "Raise n, or lower `clusters`."
            );
    }
}

/// <summary>The sample size within a drawn cluster.</summary>
/// <param name="Size">The size, or null if the design within sets its own.</param>
/// <param name="Extras">
/// How many of the drawn clusters, chosen at random, take one unit more, so that the total is n.
/// </param>
/// <param name="Clusters">The number of drawn clusters that share those.</param>
internal sealed record Take(int? Size, int Extras = 0, int Clusters = 1)
{
    public double ChanceOfExtra => (double)Extras / Clusters;

    public int? Largest => Size + (Extras > 0 ? 1 : 0);
}
