using System.Text.Json.Nodes;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Analysis.Advising;

/// <summary>A component with its options settled.</summary>
/// <param name="Name">Its id, with any options in brackets.</param>
/// <param name="Component">The component.</param>
/// <param name="Written">How a config asks for it.</param>
internal sealed record Offer<T>(string Name, Configured<T> Component, JsonNode Written)
{
    /// <summary>Whether an option names the column.</summary>
    public bool Uses(string column) => Names(Written is JsonObject options ? options : null, column);

    private static bool Names(JsonNode? node, string column) =>
        node switch
        {
            JsonObject map => map.Any(option => option.Key != "type" && Names(option.Value, column)),
            JsonArray list => list.Any(item => Names(item, column)),
            _ => column.Equals(node?.ToString(), StringComparison.OrdinalIgnoreCase),
        };
}

/// <summary>
/// The installed designs and estimators, in every form that their options and the user's columns allow.
/// </summary>
internal sealed class Catalogue
{
    private readonly ComponentRegistry _registry;
    private readonly IReadOnlyList<string> _numbers,
        _labels,
        _coordinates,
        _sizes;

    /// <param name="registry">The components.</param>
    /// <param name="frame">The units.</param>
    /// <param name="numbers">The numeric columns that methods may use.</param>
    /// <param name="labels">The columns that they may group units by.</param>
    /// <param name="excluded">The designs to leave out.</param>
    public Catalogue(
        ComponentRegistry registry,
        Frame frame,
        IReadOnlyList<string> numbers,
        IReadOnlyList<string> labels,
        IReadOnlyList<ComponentInfo> excluded
    )
    {
        (_registry, _numbers, _labels, _coordinates) = (registry, numbers, labels, frame.Coordinates?.Columns ?? []);
        _sizes =
        [
            .. numbers.Where(column =>
                frame.Numbers(column) is var values && values.Min() > 0 && values.Min() < values.Max()
            ),
        ];
        foreach (var info in Of<IDesign>().Except(excluded))
        {
            try
            {
                AddDesign(info);
            }
            catch (Exception error) when (error is InputException or PluginException or NotSupportedException)
            {
                Unusable.Add(
                    new(
                        registry.NameOf(info),
                        (error as InputException)?.Problems[0].Message ?? error.Message,
                        IsFault: error is not InputException
                    )
                );
            }
        }

        Estimators = [.. Of<IEstimator>().SelectMany(info => Bindable<IEstimator>(info, EstimatorOptions))];
        Variances =
        [
            .. Of<IVarianceEstimator>()
                .SelectMany(info => Bindable<IVarianceEstimator>(info, _ => [
                            [],
                        ])),
        ];
    }

    public List<Offer<IDesign>> Designs { get; } = [];

    public IReadOnlyList<Offer<IEstimator>> Estimators { get; }

    public IReadOnlyList<Offer<IVarianceEstimator>> Variances { get; }

    /// <summary>The designs whose options cannot be settled.</summary>
    public List<Refusal> Unusable { get; } = [];

    private static IEnumerable<RecordKey> Keys(ComponentInfo info) => info.Options?.Options ?? [];

    private static JsonObject With(JsonObject options, string key, JsonNode? value)
    {
        var copy = (JsonObject)options.DeepClone();
        copy[key] = value?.DeepClone();
        return copy;
    }

    private IEnumerable<ComponentInfo> Of<T>() =>
        _registry.Components.Where(info => info.Contract == ComponentKind.Of(typeof(T)));

    private void AddDesign(ComponentInfo info)
    {
        List<JsonObject> forms =
        [
            [],
        ];
        foreach (var key in Keys(info).Where(key => key.IsRequired))
        {
            var values = Columns(key, orCoordinates: true);
            forms =
                values.Count > 0
                    ? [.. forms.SelectMany(form => values.Select(value => With(form, key.Key, value)))]
                    : throw new InputException(
                        $"it needs `{key.Key}`. "
                            + key.Mark<ColumnAttribute>() switch
                            {
                                null => "Write it out under `strategies`.",
                                { Text: true } => "Name columns under `strata`.",
                                _ => "Name columns under `auxiliary`.",
                            }
                    );
        }

        Designs.AddRange(forms.Select(form => Bind<IDesign>(info, form)));
        var rule = Keys(info).FirstOrDefault(key => key.Type == typeof(IProbabilityRule));
        Designs.AddRange(
            Bindable<IDesign>(info, _ =>
                forms.SelectMany(form =>
                    info.Variants.Select(variant => Merged(form, variant))
                        .Concat(
                            rule is null
                                ? []
                                : _sizes.Select(size =>
                                    With(
                                        form,
                                        rule.Key,
                                        new JsonObject { ["type"] = StandardIds.SizeRule, ["size"] = size }
                                    )
                                )
                        )
                )
            )
        );
    }

    private static JsonObject Merged(JsonObject form, string variant) =>
        ((JsonObject)Json(YamlReader.Parse($"{{{variant}}}", _ => null))).Aggregate(form, (options, option) =>
            With(options, option.Key, option.Value)
        );

    private static JsonNode Json(Node node) =>
        node switch
        {
            MapNode map => new JsonObject(
                map.Entries.Select(entry => KeyValuePair.Create<string, JsonNode?>(entry.Key, Json(entry.Value)))
            ),
            ListNode list => new JsonArray([.. list.Items.Select(Json)]),
            ScalarNode { IsQuoted: false, Text: [>= '0' and <= '9', ..] } number
                when double.TryParse(number.Text, System.Globalization.CultureInfo.InvariantCulture, out var value) =>
                value,
            _ => ((ScalarNode)node).Text,
        };

    // An estimator's first numeric column is its auxiliary variable, whether or not it can do without one.
    private IEnumerable<JsonObject> EstimatorOptions(ComponentInfo info) =>
        [
            [],
            .. info.Variants.Select(variant => Merged([], variant)),
            .. Keys(info)
                .Where(key => key.Mark<ColumnAttribute>() is { Text: false })
                .Take(1)
                .SelectMany(key => Columns(key, orCoordinates: false).Select(value => With([], key.Key, value))),
        ];

    // A list of numeric columns takes them all at once; any other option takes each in turn.
    private List<JsonNode> Columns(RecordKey key, bool orCoordinates) =>
        key.Mark<ColumnAttribute>() switch
        {
            null => [],
            { Text: true } => [.. _labels.Select(column => (JsonNode)column)],
            _ when ValueShape.Of(key.Type).Form != ValueForm.List => [.. _numbers.Select(column => (JsonNode)column)],
            _ => (_numbers.Count == 0 && orCoordinates ? _coordinates : _numbers) is { Count: > 0 } columns
                ? [new JsonArray([.. columns.Select(column => (JsonNode)column)])]
                : [],
        };

    // A further form may need a plugin that is not installed, or options that only a user can give. It is then not on
    // offer.
    private List<Offer<T>> Bindable<T>(ComponentInfo info, Func<ComponentInfo, IEnumerable<JsonObject>> forms)
    {
        List<Offer<T>> offers = [];
        void Try(Action add)
        {
            try
            {
                add();
            }
            catch (Exception error) when (error is InputException or PluginException or NotSupportedException) { }
        }

        Try(() => forms(info).ToList().ForEach(form => Try(() => offers.Add(Bind<T>(info, form)))));
        return offers;
    }

    private Offer<T> Bind<T>(ComponentInfo info, JsonObject options)
    {
        var id = _registry.NameOf(info);
        JsonNode written =
            options.Count == 0
                ? id
                : options.Aggregate(new JsonObject { ["type"] = id }, (all, option) =>
                    With(all, option.Key, option.Value)
                );
        var words = options.Select(option =>
            option.Value is JsonObject rule && rule["type"]?.ToString() == StandardIds.SizeRule
                ? $"{StandardIds.SizeRule} on {rule["size"]}"
                : $"{option.Key} {(option.Value is JsonArray list ? string.Join(" + ", list) : option.Value is JsonObject ? FlowYaml.Of(option.Value) : option.Value)}"
        );
        return new(
            options.Count == 0 ? id : $"{id} ({string.Join(", ", words)})",
            new Binder(_registry, Environment.CurrentDirectory).Require<Configured<T>>(Node.From(written, null)),
            written
        );
    }
}

/// <summary>Why a design or a strategy is not ranked.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Reason">The reason.</param>
/// <param name="IsFault">Whether a plugin failed, as opposed to not applying.</param>
internal sealed record Refusal(string Name, string Reason, bool IsFault = false);
