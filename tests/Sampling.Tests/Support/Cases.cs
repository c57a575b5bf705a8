using System.Text.Json.Nodes;

namespace Sampling.Tests;

/// <summary>Keeps what a component says.</summary>
internal sealed class Notes : IDiagnostics
{
    public HashSet<string> Warnings { get; } = [];

    public Dictionary<string, object> Figures { get; } = [];

    public double this[string name] => (double)Figures[name];

    public void Warn(string message) => Warnings.Add(message);

    public void Record(string name, object value) => Figures[name] = value;

    public void Warned(string phrase) =>
        Assert.Contains(Warnings, warning => warning.Contains(phrase, StringComparison.Ordinal));
}

/// <summary>Frames and models for these tests.</summary>
internal static class Cases
{
    public static JsonNode Correlated { get; } = Repository.Reference("correlated.json");

    /// <summary>A frame and a correlation for each way in which the algebra can go.</summary>
    public static TheoryData<string, string> Structures =>
        new()
        {
            { "list", "independent" },
            { "list", "{type: constant, rho: -0.001}" },
            { "list", "{type: intracluster, by: group, rho: 0.3}" },
            { "list", "{type: ar1, phi: -0.6}" },
            { "gaps", "{type: ar1, phi: 0.8}" },
            { "shuffled", "{type: ar1, phi: 0.8}" },
            { "line", "{type: exponential, range: 5, nugget: 0.2}" },
            { "list", "{type: arma, ar: [1.1, -0.3], ma: [0.4]}" },
            { "gaps", "{type: arma, ar: [0.95], ma: [-0.4, 0.2]}" },
            { "list", "{type: table, acf: [1, 0.4, 0.25]}" },
            { "list", "tanh" },
            { "gaps", "{type: gaussian, range: 3, nugget: 0.05}" },
            { "list", "{type: empirical, variable: size}" },
            { "grid", "{type: spherical, range: 9, nugget: 0.1}" },
            { "scattered", "{type: matern, range: 0.1, smoothness: 0.8}" },
        };

    public static Frame Frame(string layout, int count)
    {
        var random = new RandomSource(count, layout);
        var whole = layout is "gaps" or "grid" ? count * 3 / 2 : count;
        var (units, sum) = (Enumerable.Range(0, whole), 0.0);
        var frame = new FrameBuilder(whole)
            .Add("size", units.Select(_ => 1 + (4 * random.NextDouble())))
            .Add("group", units.Select(_ => (double)random.Next(7)))
            .Add(
                "x",
                units.Select(unit =>
                    layout switch
                    {
                        "line" => sum += 2 * random.NextDouble(),
                        "grid" => 2.5 * (unit % 31),
                        _ => random.NextDouble(),
                    }
                )
            )
            .Add("y", units.Select(unit => layout == "grid" ? -1.5 * (unit / 31) : random.NextDouble()))
            .Build(
                coordinates: layout switch
                {
                    "line" => new(["x"]),
                    "grid" or "scattered" => new(["x", "y"]),
                    _ => null,
                }
            );
        var kept = random.Choose(whole, count);
        if (layout == "shuffled")
        {
            random.Shuffle(kept.AsSpan());
        }

        return layout is "gaps" or "grid" or "shuffled" ? frame.Subset([.. kept]) : frame;
    }

    /// <summary>A model with a regression mean and unequal variances.</summary>
    public static Superpopulation Rich(string layout, int count, string correlation) =>
        Bundled.Model(
            Frame(layout, count),
            $"{{mean: [intercept, size], variance: {{scale: 2, size: size, power: 1.5}}, correlation: {correlation}}}"
        );

    public static Superpopulation Series(int count, string correlation, string mean = "[intercept]") =>
        Bundled.Model(new FrameBuilder(count).Build(), $"{{mean: {mean}, variance: 1, correlation: {correlation}}}");

    public static string Table(JsonNode reference) => $"{{type: table, acf: {reference["acf"].ToJsonString()}}}";

    public static ISampler Design(string design, Superpopulation model, int size, Notes notes = null) =>
        Bundled
            .Create<IDesign>(design)
            .Prepare(new(model.Frame, size) { Model = model, Diagnostics = notes ?? IDiagnostics.None });

    public static EstimationContext Context(Superpopulation model, ISampler sampler, Notes notes = null) =>
        new(model.Frame, sampler) { Model = model, Diagnostics = notes ?? IDiagnostics.None };

    public static IPreparedEstimator Blup(Superpopulation model, Notes notes = null) =>
        Bundled.Create<IEstimator>("blup").Prepare(Context(model, Design("equally-spaced", model, 1), notes));

    /// <summary>Each sample that a design can draw, counted from 1 and in order.</summary>
    public static string[] Support(ISampler sampler) =>
        [
            .. sampler
                .As<IEnumerableSupport>()
                .Support()
                .Select(entry => string.Join(' ', entry.Sample.Units.Select(unit => unit + 1)))
                .Order(StringComparer.Ordinal),
        ];
}
