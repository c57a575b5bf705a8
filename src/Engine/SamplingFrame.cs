using Sampling.Engine.Analysis.Drawing;
using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Results;

namespace Sampling.Engine;

/// <summary>Starts the typed API: from a list of your own objects to a sample of them, and on to estimates.</summary>
public static class SamplingFrame
{
    private static readonly Lazy<ComponentRegistry> Bundled = new(() =>
        new(new() { UseDefaultFolders = false, UseBundledPlugins = true })
    );

    /// <summary>A frame of the given units, in their order.</summary>
    /// <param name="units">The population. It is copied.</param>
    /// <param name="registry">
    /// The methods to use. By default the bundled ones alone, from <c>plugins</c> beside the program.
    /// </param>
    public static SamplingFrame<T> Of<T>(IEnumerable<T> units, ComponentRegistry? registry = null) =>
        new([.. units], registry ?? Bundled.Value);
}

/// <summary>
/// A population of your own objects, with what is known of them. Immutable: each method gives a new frame.
/// </summary>
/// <remarks>
/// What you state picks the design: simple random by default, spread with coordinates, in proportion to a size, and any
/// of these within strata.
/// </remarks>
public sealed class SamplingFrame<T>
{
    private readonly ImmutableArray<T> _units;
    private readonly ComponentRegistry _registry;
    private readonly TypedDesign _design;

    internal SamplingFrame(ImmutableArray<T> units, ComponentRegistry registry, TypedDesign? design = null)
    {
        _units = units;
        _registry = registry;
        _design = design ?? new();
    }

    /// <summary>
    /// Samples each group apart, in proportion to its number of units, and with at least two from each.
    /// </summary>
    /// <param name="stratum">A unit's group. Groups are told apart by equality.</param>
    /// <param name="optimalFor">
    /// A known value that varies as the variable will, for Neyman's allocation instead.
    /// </param>
    public SamplingFrame<T> StratifiedBy<TKey>(Func<T, TKey> stratum, Func<T, double>? optimalFor = null) =>
        With(
            _design with
            {
                Strata = TypedDesign.Labels(_units.Select(stratum)),
                Variation = optimalFor is null ? null : Numbers(optimalFor),
            }
        );

    /// <summary>Spreads the sample over one or more coordinates, which must share a unit of length.</summary>
    public SamplingFrame<T> SpreadOver(params Func<T, double>[] coordinates)
    {
        ArgumentOutOfRangeException.ThrowIfZero(coordinates.Length);
        return With(_design with { Axes = [.. coordinates.Select(Numbers)], IsGeographic = false });
    }

    /// <summary>Spreads the sample over places on the Earth, given in degrees.</summary>
    public SamplingFrame<T> SpreadOverGlobe(Func<T, double> longitude, Func<T, double> latitude) =>
        With(_design with { Axes = [Numbers(longitude), Numbers(latitude)], IsGeographic = true });

    /// <summary>Gives each unit a chance in proportion to its size. The largest may be certain.</summary>
    public SamplingFrame<T> ProportionalTo(Func<T, double> size) => With(_design with { Sizes = Numbers(size) });

    /// <summary>Adds a numeric column, for a design that names one.</summary>
    public SamplingFrame<T> WithNumbers(string column, Func<T, double> value) =>
        With(_design with { NumberColumns = _design.NumberColumns.SetItem(column, Numbers(value)) });

    /// <summary>Adds a column of labels, for a design that names one.</summary>
    public SamplingFrame<T> WithLabels<TKey>(string column, Func<T, TKey> label) =>
        With(
            _design with
            {
                LabelColumns = _design.LabelColumns.SetItem(column, TypedDesign.Labels(_units.Select(label))),
            }
        );

    /// <summary>
    /// Takes any installed design, by its id or as a config writes it. With strata, it is the design within each.
    /// </summary>
    public SamplingFrame<T> WithDesign(string design) => With(_design with { Named = design });

    /// <summary>Draws the sample that the command draws from the same units, design, size and seed.</summary>
    /// <exception cref="InputException">The design does not suit these units or this size.</exception>
    public Sample<T> Draw(int n, long seed)
    {
        var diagnostics = new RunDiagnostics(null);
        var frame = _design.Frame(_units.Length);
        var design = _design.Named is null
            ? _registry.Builder.Configure<IDesign>(_design.Specification())
            : _registry.Builder.Named<IDesign>(_design.Specification());
        var prepared = new PreparedDesign(
            design,
            new(frame, n) { Diagnostics = diagnostics, Threads = Environment.ProcessorCount }
        );
        var sample = SampleDraw.First(prepared, seed);
        var estimator = new TypedEstimator(_registry.Builder, new(frame, prepared.Sampler), design, sample);
        return new(_units, estimator, diagnostics.Take().Warnings);
    }

    private SamplingFrame<T> With(TypedDesign design) => new(_units, _registry, design);

    private ImmutableArray<double> Numbers(Func<T, double> value) => ImmutableArray.CreateRange(_units, value);
}
