using Microsoft.Extensions.DependencyInjection;
using Sampling.Engine.Core.Runs;
using Sampling.Engine.Tasks;

namespace Sampling.Engine;

/// <summary>Embeds Sampling in a program.</summary>
public static class SamplingServices
{
    /// <summary>
    /// Registers <see cref="StudyRunner"/>, <see cref="ComponentRegistry"/> and <see cref="IComponentFactory"/> as
    /// singletons.
    /// </summary>
    public static IServiceCollection AddSampling(
        this IServiceCollection services,
        Action<SamplingOptions>? configure = null
    )
    {
        var options = new SamplingOptions();
        configure?.Invoke(options);
        TaskServices.Add(services);
        return services
            .AddSingleton(_ => new ComponentRegistry(options))
            .AddSingleton(provider => provider.GetRequiredService<ComponentRegistry>().Factory)
            .AddSingleton(provider => new TaskCatalog(
                provider.GetServices<StudyTask>(),
                provider.GetRequiredService<ComponentRegistry>()
            ))
            .AddSingleton(provider => new StudyRunner(provider.GetRequiredService<TaskCatalog>()));
    }
}
