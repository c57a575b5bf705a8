using System.Text.Json.Nodes;
using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Models;
using Sampling.Engine.Core.Plugins;

namespace Sampling.Testing;

/// <summary>One entry of <c>checks.yaml</c>: a component with its options, and what it needs around it.</summary>
internal sealed record CheckCase(
    Configured<IDesign>? Design = null,
    Configured<IEstimator>? Estimator = null,
    Configured<IVarianceEstimator>? Variance = null,
    Configured<ICorrelationModel>? Correlation = null,
    Configured<IWeightRule>? Weights = null,
    Configured<IProbabilityRule>? Probabilities = null,
    Configured<IDistance>? Distance = null,
    Configured<IAllocation>? Allocation = null,
    Configured<IFileFormat>? Format = null,
    Configured<IStatistic>? Statistic = null,
    Configured<IInterval>? Interval = null,
    Configured<IAdjustment>? Adjustment = null,
    Configured<IGeometry>? Geometry = null,
    Configured<ITask>? Task = null,
    FrameSection? Frame = null,
    int? N = null,
    ModelSection? Model = null
)
{
    public const string FileName = "checks.yaml";

    /// <summary>The component under test. A design beside an estimator is only its setting.</summary>
    public ComponentInfo? Subject =>
        Variance?.Info
        ?? Estimator?.Info
        ?? Design?.Info
        ?? Correlation?.Info
        ?? Weights?.Info
        ?? Probabilities?.Info
        ?? Distance?.Info
        ?? Allocation?.Info
        ?? Statistic?.Info
        ?? Interval?.Info
        ?? Adjustment?.Info
        ?? Geometry?.Info
        ?? Format?.Info
        ?? Task?.Info;

    public static IReadOnlyList<CheckCase> Read(Plugin plugin, ComponentRegistry registry)
    {
        var path = Path.Combine(plugin.Folder, FileName);
        return
            File.Exists(path)
            && YamlReader.Parse(YamlReader.ReadText(path), line => $"{FilePaths.Shown(path)}:{line}")
                is { IsNull: false } cases
            ? new Binder(registry, plugin.Folder).Require<IReadOnlyList<CheckCase>>(cases)
            : [];
    }

    /// <summary>
    /// The component with its defaults, and with columns of the standard frames where it requires columns.
    /// </summary>
    /// <exception cref="InputException">It requires other options.</exception>
    public static CheckCase Default(ComponentInfo info, ComponentRegistry registry)
    {
        var component = new JsonObject { ["type"] = info.QualifiedId };
        foreach (var option in info.Options?.Options.Where(option => option.IsRequired) ?? [])
        {
            if (option.Mark<ColumnAttribute>() is { } column)
            {
                component[option.Key] = column.Text ? "stratum" : "size";
            }
        }

        var key = RecordShape
            .Of(typeof(CheckCase))
            .Options.First(option => ValueShape.Of(option.Type).Type == info.Contract.Contract)
            .Key;
        return new Binder(registry, info.Source.Folder).Require<CheckCase>(
            Node.From(new JsonObject { [key] = component }, null)
        );
    }
}
