using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Sampling.Engine.Core.Runs;
using Sampling.Engine.Tasks.Advise;
using Sampling.Engine.Tasks.Compare;
using Sampling.Engine.Tasks.Draw;
using Sampling.Engine.Tasks.Estimate;
using Sampling.Engine.Tasks.Fit;

namespace Sampling.Engine.Tasks;

/// <summary>Registers the engine's own tasks.</summary>
internal static class TaskServices
{
    /// <summary>Adds the tasks, in the order in which a run takes them.</summary>
    public static IServiceCollection Add(IServiceCollection services)
    {
        services.TryAddSingleton<IComparisonWork>(new LocalWork());
        services.TryAddEnumerable([
            ServiceDescriptor.Singleton<StudyTask>(new FitTask()),
            ServiceDescriptor.Singleton<StudyTask>(new AdviseTask()),
            ServiceDescriptor.Singleton<StudyTask>(new DrawTask()),
            ServiceDescriptor.Singleton<StudyTask>(new EstimateTask()),
            ServiceDescriptor.Singleton<StudyTask, CompareTask>(provider =>
                new(provider.GetRequiredService<IComparisonWork>())
            ),
        ]);
        return services;
    }

    /// <summary>The tasks, for a caller that has no container of its own.</summary>
    /// <param name="work">Where a comparison is computed; by default in this process.</param>
    public static IReadOnlyList<StudyTask> Resolve(IComparisonWork? work = null)
    {
        var services = new ServiceCollection();
        if (work is not null)
        {
            services.AddSingleton(work);
        }

        using var provider = Add(services).BuildServiceProvider();
        return [.. provider.GetServices<StudyTask>()];
    }
}
