using System.Text.Json.Nodes;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Analysis.Advising.Candidates;

/// <summary>The installed components, in every form that their options, their variants and the user's columns allow.</summary>
internal sealed class Catalogue
{
    // Variants multiply, so they take only the first few columns in turn.
    private const int MostVaried = 3;

    private readonly AdviceRequest _request;
    private readonly ComponentRegistry _registry;
    private readonly IReadOnlyList<string> _numbers,
        _coordinates;
    private readonly IReadOnlyList<JsonNode?> _distances;
    private readonly Placeholders _placeholders;

    public Catalogue(AdviceRequest request)
    {
        (_request, _registry, _numbers) = (request, request.Components.Registry, request.Numbers);
        _coordinates = request.Frame.Coordinates?.Columns ?? [];
        _placeholders = new Placeholders([])
            .With("$column", Each(_numbers.Take(MostVaried)))
            .With("$columns", Together(_numbers))
            .With("$proxies", Together(request.Proxies))
            .With("$coordinates", Together(_coordinates))
            .With("$label", Each(request.Labels.Take(MostVaried)))
            .With("$targets", Targets(request));

        // A distance without options is the frame's own, or means nothing in its coordinates.
        var frameHasSpace = _coordinates.Count > 0 || request.OrderIsMeaningful;
        var distances = Offers<IDistance>(info => info.Variants.SelectMany(_placeholders.Fill))
            .Select(offer => offer.Written);
        _distances = [.. frameHasSpace ? new JsonNode?[] { null } : [], .. distances];
        _placeholders = _placeholders
            .With("$distance", _distances)
            .With("$spread", _distances.TakeLast(1))
            .With("$allocation", Offers<IAllocation>(Forms).Select(offer => offer.Written));
        Rules = Offers<IProbabilityRule>(Forms);
        Estimators = Offers<IEstimator>(EstimatorForms);
        Variances = Offers<IVarianceEstimator>(_ =>
            [
                [],
            ]
        );
    }

    public IReadOnlyList<Offer<IProbabilityRule>> Rules { get; }

    public IReadOnlyList<Offer<IEstimator>> Estimators { get; }

    public IReadOnlyList<Offer<IVarianceEstimator>> Variances { get; }

    /// <summary>The designs, and those whose options cannot be settled.</summary>
    /// <param name="rules">The probability rules to try beside each design's own, the most promising first.</param>
    public (List<Offer<IDesign>> Designs, List<Refusal> Unusable) Designs(IReadOnlyList<Offer<IProbabilityRule>> rules)
    {
        var placeholders = _placeholders.With("$rule", rules.Take(1).Select(rule => rule.Written));
        List<Offer<IDesign>> designs = [];
        List<Refusal> unusable = [];
        foreach (var info in Of<IDesign>().Except(_request.Excluded))
        {
            var offers = Bindable<IDesign>(info, _ => DesignForms(info, placeholders, rules), out var failure);
            designs.AddRange(offers);
            if (offers.Count == 0 && failure is not null)
            {
                var reason = (failure as InputException)?.Problems[0].Message ?? failure.Message;
                unusable.Add(new(_registry.NameOf(info), reason, IsFault: failure is not InputException));
            }
        }

        return (designs, unusable);
    }

    private static IEnumerable<JsonNode> Each(IEnumerable<string> columns) =>
        columns.Select(column => (JsonNode)column);

    private static IEnumerable<JsonNode> Together(IReadOnlyList<string> columns) =>
        columns.Count == 0 ? [] : [new JsonArray([.. Each(columns)])];

    private static IEnumerable<JsonNode> Targets(AdviceRequest request)
    {
        static JsonNode Written(AdviceTarget target)
        {
            var written = new JsonObject { ["variable"] = target.Column, ["cv"] = target.Cv };
            return target.By.Count == 0 ? written : With(written, "by", new JsonArray([.. Each(target.By)]));
        }

        var areStated = request.HasProxies && request.Targets.All(target => target.Cv is not null);
        return areStated ? [new JsonArray([.. request.Targets.Select(Written)])] : [];
    }

    private static IEnumerable<RecordKey> Keys(ComponentInfo info) => info.Options?.Options ?? [];

    private static JsonObject With(JsonObject options, string key, JsonNode? value)
    {
        var copy = (JsonObject)options.DeepClone();
        if (value is not null)
        {
            copy[key] = value.DeepClone();
        }

        return copy;
    }

    private static JsonObject Merged(JsonObject form, JsonObject further) =>
        further.Aggregate(form, (options, option) => With(options, option.Key, option.Value));

    // The forms with each value of an option of some kind. Forms that settle that option themselves keep it.
    private static IEnumerable<JsonObject> Crossed<TKind>(
        IEnumerable<JsonObject> forms,
        ComponentInfo info,
        IReadOnlyList<JsonNode?> values
    ) =>
        Keys(info).FirstOrDefault(key => key.Type == typeof(TKind)) is { } key && values.Count > 0
            ? forms.SelectMany(form =>
                form.ContainsKey(key.Key) ? [form] : values.Select(value => With(form, key.Key, value))
            )
            : forms;

    private IEnumerable<ComponentInfo> Of<T>() =>
        _registry.Components.Where(info => info.Contract == ComponentKind.Of(typeof(T)));

    private IEnumerable<JsonObject> Forms(ComponentInfo info) => Forms(info, _placeholders);

    // The forms with the required options filled in, and then each with each variant.
    private List<JsonObject> Forms(ComponentInfo info, Placeholders placeholders)
    {
        List<JsonObject> variants =
        [
            [],
            .. info.Variants.SelectMany(placeholders.Fill),
        ];
        List<JsonObject> forms = [.. variants.SelectMany(variant => Completed(info, variant))];
        return forms.Count > 0
            ? forms
            : throw Lacking(Keys(info).First(key => key.IsRequired && Columns(key, true).Count == 0));
    }

    private IEnumerable<JsonObject> Completed(ComponentInfo info, JsonObject variant) =>
        Keys(info)
            .Where(key => key.IsRequired && !variant.ContainsKey(key.Key))
            .Aggregate<RecordKey, IEnumerable<JsonObject>>(
                [
                    [],
                ],
                (forms, key) =>
                    from form in forms
                    from value in Columns(key, orCoordinates: true)
                    select With(form, key.Key, value)
            )
            .Select(form => Merged(form, variant));

    private static InputException Lacking(RecordKey key)
    {
        var remedy = key.Mark<ColumnAttribute>() switch
        {
            null => "Write it out under `strategies`.",
            { Text: true } => "Name columns under `strata`.",
            _ => "Name columns under `auxiliary`.",
        };
        return new($"it needs `{key.Key}`. {remedy}");
    }

    private IEnumerable<JsonObject> DesignForms(
        ComponentInfo info,
        Placeholders placeholders,
        IReadOnlyList<Offer<IProbabilityRule>> rules
    )
    {
        var plain = Forms(info, placeholders);
        var weighted = Crossed<IProbabilityRule>(plain, info, [null, .. rules.Select(rule => rule.Written)]);
        return plain.Concat(Crossed<IDistance>(weighted, info, _distances));
    }

    // An estimator's first numeric column is its auxiliary variable, whether or not it can do without one.
    private IEnumerable<JsonObject> EstimatorForms(ComponentInfo info) =>
        [
            [],
            .. Keys(info)
                .Where(key => key.Mark<ColumnAttribute>() is { Text: false })
                .Take(1)
                .SelectMany(key => Columns(key, orCoordinates: false).Select(value => With([], key.Key, value))),
            .. info.Variants.SelectMany(_placeholders.Fill),
        ];

    // A list of numeric columns takes them all at once; any other option takes each in turn.
    private List<JsonNode> Columns(RecordKey key, bool orCoordinates) =>
        key.Mark<ColumnAttribute>() switch
        {
            null => [],
            { Text: true } => [.. Each(_request.Labels)],
            _ when ValueShape.Of(key.Type).Form != ValueForm.List => [.. Each(_numbers)],
            _ => [.. Together(_numbers.Count == 0 && orCoordinates ? _coordinates : _numbers)],
        };

    private List<Offer<T>> Offers<T>(Func<ComponentInfo, IEnumerable<JsonObject>> forms) =>
        [.. Of<T>().SelectMany(info => Bindable<T>(info, forms, out _))];

    // A form may need a plugin that is not installed, or options that only a user can give. It is then not on offer.
    private List<Offer<T>> Bindable<T>(
        ComponentInfo info,
        Func<ComponentInfo, IEnumerable<JsonObject>> forms,
        out Exception? failure
    )
    {
        List<Offer<T>> offers = [];
        Exception? first = null;
        void Try(Action add)
        {
            try
            {
                add();
            }
            catch (Exception error) when (error is InputException or PluginException or NotSupportedException)
            {
                first ??= error;
            }
        }

        List<JsonObject> distinct = [];
        Try(() => distinct.AddRange(forms(info).DistinctBy(form => form.ToJsonString())));
        distinct.ForEach(form => Try(() => offers.Add(Bind(info, form, offers))));
        failure = first;
        return offers;
    }

    private Offer<T> Bind<T>(ComponentInfo info, JsonObject options, List<Offer<T>> earlier)
    {
        var id = _registry.NameOf(info);
        JsonNode written = options.Count == 0 ? id : Merged(new() { ["type"] = id }, options);
        var name = OfferName.Of(id, options);
        return new(
            earlier.Exists(other => other.Name == name) ? $"{id} ({FlowYaml.Of(options)[1..^1]})" : name,
            new Binder(_registry, Environment.CurrentDirectory).Require<Configured<T>>(Node.From(written, null)),
            written
        );
    }
}
