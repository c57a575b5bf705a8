namespace Sampling;

/// <summary>What a task works on.</summary>
/// <param name="Frame">The units.</param>
/// <param name="Seed">The study's seed. Open a <see cref="RandomSource"/> of it, with the task's id as purpose.</param>
public sealed record TaskContext(Frame Frame, long Seed)
{
    /// <summary>The model in force: the best fit if the study has one, else the config's, else null.</summary>
    public Superpopulation? Model { get; init; }

    /// <summary>Whether the study fits its model, whose parameters are then estimates.</summary>
    public bool ModelIsFitted { get; init; }

    /// <summary>Where warnings and figures for the manifest go.</summary>
    public IDiagnostics Diagnostics { get; init; } = IDiagnostics.None;

    /// <summary>The most threads to use. No result may depend on it.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>Set when the user stops the run.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Takes the share of the work that is done, from 0 to 1, from any thread.</summary>
    public Action<double> Progress { get; init; } = _ => { };

    /// <summary>Names a component that came from an option or from <see cref="IComponentFactory"/>.</summary>
    public Func<object, ComponentName> NameOf { get; init; } = ComponentName.OfType;

    /// <summary>The model, for a task that cannot do without one.</summary>
    public Superpopulation RequireModel() => Model ?? throw Superpopulation.Missing();

    /// <summary>What to prepare a design for, to sample this frame.</summary>
    public DesignContext ForDesign(int? size) =>
        new(Frame, size)
        {
            Model = Model,
            Diagnostics = Diagnostics,
            Threads = Threads,
            Cancellation = Cancellation,
        };
}

/// <summary>How a component is named to the user.</summary>
/// <param name="Id">Its name in a config.</param>
/// <param name="Description">Its name in a methods paragraph, with its parts and their citations.</param>
public sealed record ComponentName(string Id, string Description)
{
    /// <summary>The name of an object that no config or factory built.</summary>
    public static ComponentName OfType(object component) => new(component.GetType().Name, component.GetType().Name);
}
