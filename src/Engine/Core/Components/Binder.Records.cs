using System.Reflection;
using System.Text.Json.Nodes;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Core.Components;

internal sealed partial class Binder
{
    private Bound? BindRecord(Node node, RecordShape shape, string owner)
    {
        var map =
            node as MapNode
            ?? (
                node.IsNull ? new([], node.Place)
                : shape.Options.FirstOrDefault(option => option.Mark<ShorthandAttribute>() is not null) is { } shorthand
                    ? new([new(shorthand.Key, node.Place, node)], node.Place)
                : throw new InputException(
                    $"{owner} must be a set of `key: value` pairs, but is {Scalars.Found(node)}. Its keys are {string.Join(", ", shape.Options.Select(option => option.Key))}."
                )
            );
        var (arguments, json, before) = (new List<object?>(), new JsonObject(), Problems.Count);
        var keys = shape.Options.Select(option => option.Key).ToList();
        var unknown = map.Entries.FindAll(entry => !keys.Contains(entry.Key));
        foreach (var option in shape.Options)
        {
            if (option.Mark<FormatOfPathAttribute>() is not null)
            {
                arguments.Add(BindFormat(map, unknown, keys, json));
                continue;
            }

            var given =
                map.Find(option.Key) is { Value.IsNull: false } entry ? entry.Value
                : option.Mark<DefaultComponentAttribute>() is { } fallback
                    ? YamlReader.Parse(fallback.Id, _ => map.Place)
                : null;

            // A misspelt key is one mistake, not that and a missing key too.
            if (
                given is null
                && option.IsRequired
                && !unknown.Exists(other => Spelling.Suggest(other.Key, keys) == $"Did you mean '{option.Key}'?")
            )
            {
                Problems.Add(new($"{owner} needs `{option.Key}`. {option.Summary}".TrimEnd(), map.Place));
            }

            var bound = given is null ? new(option.Default, Scalars.ToJson(option.Default)) : BindOption(given, option);
            arguments.Add(bound?.Value);
            if (bound?.Json is not null)
            {
                json.Add(option.Key, bound.Json);
            }
        }

        Problems.AddRange(unknown.Select(entry => Unknown(entry, owner, keys)));
        if (Problems.Count > before)
        {
            return null;
        }

        var value = shape.Constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, [.. arguments], null);
        foreach (var fault in (value as IValidatableObject)?.Validate(new(value)) ?? [])
        {
            Problems.Add(
                new(
                    fault.ErrorMessage ?? $"{owner} is not valid.",
                    fault.MemberNames.Select(name => map.Find(RecordShape.Kebab(name))?.Place).FirstOrDefault()
                        ?? map.Place
                )
            );
        }

        return Problems.Count > before ? null : new(value, json);
    }

    private static Problem Unknown(Entry entry, string owner, List<string> keys) =>
        new(
            entry.Value.IsNull && entry.Key.Length == 3 && entry.Key.All(char.IsAsciiDigit)
                    ? $"a comma split the number before '{entry.Key}'. Write numbers with no thousands separator."
                : keys.Count == 0 ? $"unknown key '{entry.Key}': {owner} takes no options."
                : $"unknown key '{entry.Key}' in {owner}. {Spelling.Suggest(entry.Key, keys)}",
            entry.Place
        );

    private Bound? BindOption(Node given, RecordKey option)
    {
        var outer = _addedColumns;
        _addedColumns = outer.AddRange(option.Mark<AddsColumnsAttribute>()?.Names ?? []);
        var bound = Bind(given, option.Type, option.Key, option);
        _addedColumns = outer;
        if (bound?.Value is { } value)
        {
            var plain =
                ValueShape.Of(option.Type).Form == ValueForm.Located
                    ? option.Type.GetProperty("Value")!.GetValue(value)!
                    : value;
            Problems.AddRange(
                option
                    .Rules.Select(rule => Scalars.Breach(rule, plain, option.Key))
                    .OfType<string>()
                    .Select(breach => new Problem(breach, given.Place))
            );
        }

        return bound;
    }
}
