using System.Reflection;
using System.Text.Json.Nodes;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Core.Components;

internal sealed partial class Binder
{
    private Bound? BindRecord(Node node, RecordShape shape, string owner)
    {
        var map = AsMap(node, shape, owner);
        var problemsBefore = Problems.Count;
        var keys = shape.Options.Select(option => option.Key).ToList();
        var unknown = map.Entries.FindAll(entry => !keys.Contains(entry.Key));
        var arguments = new List<object?>();
        var json = new JsonObject();
        foreach (var option in shape.Options)
        {
            if (option.Mark<FormatOfPathAttribute>() is not null)
            {
                arguments.Add(BindFormat(map, unknown, keys, json));
                continue;
            }

            var bound = map.Find(option.Key) is { Value.IsNull: false } entry
                ? BindOption(entry.Value, option)
                : BindAbsent(option, shape, map.Place);
            arguments.Add(bound?.Value);
            if (bound?.Json is not null)
            {
                json.Add(option.Key, bound.Json);
            }

            // A misspelt key is one mistake, not that and a missing key too.
            var isMissing = option.IsRequired && bound is { Json: null };
            if (isMissing && !unknown.Exists(other => Spelling.Meant(other.Key, keys) == option.Key))
            {
                Problems.Add(new($"{owner} needs `{option.Key}`. {option.Summary}".TrimEnd(), map.Place));
            }
        }

        Problems.AddRange(unknown.Select(entry => new Problem(UnknownKey(entry, owner, keys), entry.Place)));
        if (Problems.Count > problemsBefore)
        {
            return null;
        }

        var value = shape.Constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, [.. arguments], null);
        Validate(value, map, owner);
        return Problems.Count > problemsBefore ? null : new(value, json);
    }

    private Bound? BindOneOf(Node node, RecordShape shape, string key)
    {
        var form = node switch
        {
            MapNode => ValueForm.Map,
            ScalarNode { Text: [var first, ..] } when char.IsLetter(first) => ValueForm.Choice,
            _ => ValueForm.Number,
        };
        var chosen = shape.Options.FirstOrDefault(option => ValueShape.Of(option.Type).Form == form)
            ?? shape.Options[0];
        if (Bind(node, chosen.Type, key, chosen) is not { } bound)
        {
            return null;
        }

        var arguments = shape.Options.Select(option => option == chosen ? bound.Value : option.Default);
        return bound with { Value = shape.Constructor.Invoke([.. arguments]) };
    }

    private static MapNode AsMap(Node node, RecordShape shape, string owner)
    {
        if (node is MapNode map)
        {
            return map;
        }

        if (node.IsNull)
        {
            return new([], node.Place);
        }

        if (shape.Options.FirstOrDefault(option => option.Mark<ShorthandAttribute>() is not null) is { } shorthand)
        {
            return new([new(shorthand.Key, node.Place, node)], node.Place);
        }

        var keys = string.Join(", ", shape.Options.Select(option => option.Key));
        throw new InputException(
            $"{owner} must be a set of `key: value` pairs, but is {Scalars.Found(node)}. Its keys are {keys}."
        );
    }

    private static string UnknownKey(Entry entry, string owner, List<string> keys)
    {
        if (entry.Value.IsNull && entry.Key.Length == 3 && entry.Key.All(char.IsAsciiDigit))
        {
            return $"a comma split the number before '{entry.Key}'. Write numbers with no thousands separator.";
        }

        return keys.Count == 0
            ? $"unknown key '{entry.Key}': {owner} takes no options."
            : $"unknown key '{entry.Key}' in {owner}. {Spelling.Suggest(entry.Key, keys)}";
    }

    private void Validate(object value, MapNode map, string owner)
    {
        foreach (var fault in (value as IValidatableObject)?.Validate(new(value)) ?? [])
        {
            var place = fault.MemberNames.Select(name => map.Find(RecordShape.Kebab(name))?.Place).FirstOrDefault();
            Problems.Add(new(fault.ErrorMessage ?? $"{owner} is not valid.", place ?? map.Place));
        }
    }

    /// <summary>An option that is left out: its default, or in a record that predates it, its former value.</summary>
    private Bound? BindAbsent(RecordKey option, RecordShape shape, string? place)
    {
        if (option.Mark<FormerlyAttribute>() is not { } formerly)
        {
            return BindDefault(option, place);
        }

        if (option.Default is null && option.Mark<DefaultComponentAttribute>() is null)
        {
            throw new NotSupportedException(
                $"The option '{option.Key}' is marked [Formerly], so it needs a default that is not null."
            );
        }

        // A config records the option itself. What code builds is in no config, so the record lists its options apart.
        var rule = $"{_owner?.Kind}/{_owner?.Id}/{option.Key}".TrimStart('/');
        if (_owner?.Options != shape)
        {
            rule = $"{rule} in {shape.Type.Name}";
        }

        if (factory.Recorded is { } recorded)
        {
            var then = CorrectedDefaults is null ? null : recorded.Defaults.GetValueOrDefault(rule);
            return BindOwnText(then ?? formerly.Value, option, place);
        }

        var bound = BindDefault(option, place);
        CorrectedDefaults?.TryAdd(rule, FlowYaml.Of(bound?.Json));
        return bound;
    }

    private Bound? BindDefault(RecordKey option, string? place) =>
        option.Mark<DefaultComponentAttribute>() is { } fallback
            ? BindOwnText(fallback.Id, option, place)
            : new(option.Default, Scalars.ToJson(option.Default));

    // The text is that of the option's author, so a name in it is looked up as theirs.
    private Bound? BindOwnText(string yaml, RecordKey option, string? place) =>
        AskedBy(Precedence.OfCode(_owner?.Source), () => BindOption(YamlReader.Parse(yaml, _ => place), option));

    private T AskedBy<T>(Precedence asker, Func<T> bind)
    {
        var outer = _asker;
        _asker = asker;
        try
        {
            return bind();
        }
        finally
        {
            _asker = outer;
        }
    }

    private Bound? BindOption(Node given, RecordKey option)
    {
        var outer = _addedColumns;
        _addedColumns = outer.AddRange(option.Mark<AddsColumnsAttribute>()?.Names ?? []);
        var bound = Bind(given, option.Type, option.Key, option);
        _addedColumns = outer;
        if (bound?.Value is { } value)
        {
            var isLocated = ValueShape.Of(option.Type).Form == ValueForm.Located;
            var plain = isLocated ? option.Type.GetProperty("Value")!.GetValue(value)! : value;
            var breaches = option.Rules.Select(rule => Scalars.Breach(rule, plain, option.Key)).OfType<string>();
            Problems.AddRange(breaches.Select(breach => new Problem(breach, given.Place)));
        }

        return bound;
    }
}
