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
    public const string DefaultName = "default options";

    /// <summary>The component under test, and its line. A design beside an estimator is only its setting.</summary>
    public (ComponentInfo Info, string? Place)? Subject =>
        Named(Variance)
        ?? Named(Estimator)
        ?? Named(Design)
        ?? Named(Correlation)
        ?? Named(Weights)
        ?? Named(Probabilities)
        ?? Named(Distance)
        ?? Named(Allocation)
        ?? Named(Statistic)
        ?? Named(Interval)
        ?? Named(Adjustment)
        ?? Named(Geometry)
        ?? Named(Format)
        ?? Named(Task);

    public bool Estimates => Estimator is not null || Variance is not null;

    /// <summary>False for a kind that has no checks, as when a plugin declares its own.</summary>
    public static bool Covers(ComponentInfo info) => KeyOf(info) is not null;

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

        return new Binder(registry, info.Source.Folder).Require<CheckCase>(
            Node.From(new JsonObject { [KeyOf(info)!] = component }, null)
        );
    }

    private static string? KeyOf(ComponentInfo info) =>
        RecordShape
            .Of(typeof(CheckCase))
            .Options.FirstOrDefault(option => ValueShape.Of(option.Type).Type == info.Contract.Contract)
            ?.Key;

    private static (ComponentInfo, string?)? Named<T>(Configured<T>? component) =>
        component is null ? null : (component.Info, component.Place);
}
