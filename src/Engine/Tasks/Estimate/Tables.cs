using Sampling.Engine.Analysis.Estimation;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>An estimate with what it would be at either end of the range that detection limits leave.</summary>
internal sealed record LimitRow(EstimateRow Row, int Below, double AtZero, double AtLimit);

/// <summary>The estimated distribution function of one variable in one domain, at some points.</summary>
/// <param name="Points">The points, ascending.</param>
/// <param name="Rows">The estimate at each.</param>
/// <param name="IsComplete">Whether the points are all the values in the sample, so that it is flat between them.</param>
internal sealed record Curve(double[] Points, EstimateRow[] Rows, bool IsComplete);

/// <summary>All that one <c>estimate</c> section found.</summary>
internal sealed class Tables
{
    public List<Question> Questions { get; init; } = [];

    public List<EstimateRow> Rows { get; } = [];

    public List<EstimateRow> Differences { get; } = [];

    public List<LimitRow> Limits { get; } = [];

    public List<Curve> Curves { get; } = [];

    public List<OutputColumn> Predictions { get; } = [];

    /// <summary>The weights of the responding units; null where a model takes the place of weights.</summary>
    public WeightHistory? UnitWeights { get; set; }

    /// <summary>The weights of the questions that fewer units responded to.</summary>
    public Dictionary<Question, WeightHistory> OwnWeights { get; } = [];

    public ReplicateExport? Export { get; set; }
}
