using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Core.Reference;

/// <summary>A record's options as the manual shows them, with nested records flattened.</summary>
internal static class OptionTable
{
    public static TableBlock Of(RecordShape shape) =>
        new(["option", "takes", "default", "meaning"], [.. Rows(shape, "", [shape.Type])]);

    private static IEnumerable<string[]> Rows(RecordShape shape, string prefix, ImmutableList<Type> within)
    {
        foreach (var option in shape.Options)
        {
            var bounds =
                option.Mark<RangeAttribute>() is { } range && Scalars.Bounds(range) is not "" and var text
                    ? $", {text}"
                    : "";
            var fallback = option.IsRequired
                ? "(required)"
                : option.Mark<DefaultComponentAttribute>()?.Id ?? Scalars.ToJson(option.Default)?.ToString() ?? "";
            yield return [prefix + option.Key, Takes(option.Type, option) + bounds, fallback, option.Summary];
            if (InnerRecord(option.Type) is { } inner && !within.Contains(inner) && inner != typeof(TableSection))
            {
                foreach (var row in Rows(RecordShape.Of(inner), $"{prefix}{option.Key}.", within.Add(inner)))
                {
                    yield return row;
                }
            }
        }
    }

    private static Type? InnerRecord(Type type) =>
        ValueShape.Of(type) switch
        {
            { Form: ValueForm.Record } record => RecordShape.Of(record.Type).IsOneOf ? null : record.Type,
            { Form: ValueForm.List or ValueForm.Located or ValueForm.Map } wrapper => InnerRecord(wrapper.Type),
            _ => null,
        };

    private static string Takes(Type type, RecordKey option) =>
        ValueShape.Of(type) switch
        {
            { Form: ValueForm.Located } located => Takes(located.Type, option),
            { Form: ValueForm.List } list => $"list: {Takes(list.Type, option)}",
            { Form: ValueForm.Map } map => $"name: {Takes(map.Type, option)}",
            { Form: ValueForm.Component } component => ComponentKind.Of(component.Type)!.Words,
            { Form: ValueForm.Record } record when RecordShape.Of(record.Type) is { IsOneOf: true } either =>
                string.Join("; or ", either.Options.Select(form => Takes(form.Type, form))),
            { Form: ValueForm.Record } record => record.Type == typeof(TableSection) ? "file" : "keys",
            { Form: ValueForm.Text } when option.Mark<ColumnAttribute>() is not null => "column",
            { Form: ValueForm.Text } when option.Mark<InputFileAttribute>() is not null => "file",
            { Form: ValueForm.Whole } => "whole number",
            { Form: ValueForm.Number } => "number",
            var shape => Scalars.Expected(shape),
        };
}
