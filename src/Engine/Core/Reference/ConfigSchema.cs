using System.Globalization;
using System.Text.Json.Nodes;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Core.Reference;

/// <summary>
/// The JSON Schema of a config, with every installed component. It is of draft 7, which editors know best.
/// </summary>
internal sealed class ConfigSchema(TaskCatalog tasks)
{
    private readonly JsonObject _definitions = [];

    public JsonObject Build()
    {
        var properties = new JsonObject(
            tasks.Keys.Select(key => KeyValuePair.Create(key, (JsonNode?)Of(tasks.TypeOf(key)!, null)))
        );
        return new()
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "A Sampling study",
            ["type"] = "object",
            ["properties"] = properties,
            ["anyOf"] = new JsonArray(
                new JsonObject { ["required"] = new JsonArray("frame") },
                new JsonObject { ["required"] = new JsonArray("survey") }
            ),
            ["additionalProperties"] = false,
            ["definitions"] = _definitions,
        };
    }

    private static JsonObject AnyOf(params IEnumerable<JsonObject?> forms) =>
        new() { ["anyOf"] = new JsonArray([.. forms.OfType<JsonObject>()]) };

    private static JsonArray Texts(IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];

    private static JsonObject Number(string type, RangeAttribute? range)
    {
        var schema = new JsonObject { ["type"] = type };
        if (
            range is not null
            && Convert.ToDouble(range.Minimum, CultureInfo.InvariantCulture) is > int.MinValue and var low
        )
        {
            schema[range.MinimumIsExclusive ? "exclusiveMinimum" : "minimum"] = low;
        }

        if (
            range is not null
            && Convert.ToDouble(range.Maximum, CultureInfo.InvariantCulture) is < int.MaxValue and var high
        )
        {
            schema[range.MaximumIsExclusive ? "exclusiveMaximum" : "maximum"] = high;
        }

        return schema;
    }

    private JsonObject Of(Type type, RecordKey? option) =>
        ValueShape.Of(type) switch
        {
            { Form: ValueForm.Text } => new() { ["type"] = Texts(["string", "number"]) },
            { Form: ValueForm.Flag } => new() { ["type"] = "boolean" },
            { Form: ValueForm.Whole } => Number("integer", option?.Mark<RangeAttribute>()),
            { Form: ValueForm.Number } => Number("number", option?.Mark<RangeAttribute>()),
            { Form: ValueForm.Choice } choice => new() { ["enum"] = Texts(choice.Choices) },
            { Form: ValueForm.Located } located => Of(located.Type, option),
            { Form: ValueForm.List } list => AnyOf(
                new() { ["type"] = "array", ["items"] = Of(list.Type, option) },
                Of(list.Type, option)
            ),
            { Form: ValueForm.Map } map => !ValueShape.MayBeLeftOut(map.Type)
                ? new() { ["type"] = "object", ["additionalProperties"] = Of(map.Type, option) }
                : AnyOf(
                    new()
                    {
                        ["type"] = "object",
                        ["additionalProperties"] = AnyOf(Of(map.Type, option), new() { ["type"] = "null" }),
                    },
                    Of(typeof(IReadOnlyList<string>), null)
                ),
            { Form: ValueForm.Component } component => Defined(ComponentKind.Of(component.Type)!.Name, () =>
                Components(ComponentKind.Of(component.Type)!)
            ),
            var record => Defined(
                $"{record.Type.Assembly.GetName().Name}-{record.Type.FullName!.Split('.')[^1].Replace('+', '-')}",
                () => Record(RecordShape.Of(record.Type))
            ),
        };

    // The name is taken before the definition is built, since designs nest.
    private JsonObject Defined(string name, Func<JsonObject> define)
    {
        if (_definitions.TryAdd(name, null))
        {
            _definitions[name] = define();
        }

        return new() { ["allOf"] = new JsonArray(new JsonObject { ["$ref"] = $"#/definitions/{name}" }) };
    }

    private JsonObject Record(RecordShape shape)
    {
        if (shape.IsOneOf)
        {
            return AnyOf(shape.Options.Select(option => Of(option.Type, option)));
        }

        var keys = Keys(shape);
        keys["description"] = XmlDocs.Summary(shape.Type);
        return shape.Options.FirstOrDefault(option => option.Mark<ShorthandAttribute>() is not null) is { } shorthand
            ? AnyOf(keys, Of(shorthand.Type, shorthand))
            : keys;
    }

    private JsonObject Keys(RecordShape? shape)
    {
        var (properties, options) = (new JsonObject(), shape?.Options ?? []);
        var formats = options.Any(option => option.Mark<FormatOfPathAttribute>() is not null)
            ? tasks.Registry.Components.Where(info => info.Contract.Contract == typeof(IFileFormat))
            : [];
        foreach (
            var option in options
                .Concat(formats.SelectMany(info => info.Options?.Options ?? []))
                .DistinctBy(option => option.Key)
        )
        {
            var schema = Of(option.Type, option);
            properties[option.Key] = schema;
            schema["description"] = option.Summary;
            if ((option.Mark<DefaultComponentAttribute>()?.Id ?? Scalars.ToJson(option.Default)) is { } fallback)
            {
                schema["default"] = fallback;
            }
        }

        return new()
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["required"] = Texts(options.Where(option => option.IsRequired).Select(option => option.Key)),
            ["additionalProperties"] = false,
        };
    }

    private JsonObject Components(ComponentKind kind) =>
        AnyOf(
            tasks
                .Registry.Components.Where(info => info.Contract == kind)
                .SelectMany(info =>
                {
                    JsonObject Names() =>
                        new()
                        {
                            ["enum"] = Texts([info.Id, .. info.Aliases, info.QualifiedId]),
                            ["description"] = info.Summary,
                        };
                    var keys = Keys(info.Options);
                    var bare = keys["required"]!.AsArray().Count == 0 ? Names() : null;
                    keys["properties"]!.AsObject().Insert(0, "type", Names());
                    keys["required"]!.AsArray().Insert(0, (JsonNode)"type");
                    return new[] { bare, keys };
                })
                .Append(
                    tasks.Registry.Components.Any(info => info.Contract == kind)
                        ? null
                        : new() { ["not"] = new JsonObject() }
                )
        );
}
