using System.Globalization;
using System.Text.Json.Nodes;

namespace Sampling.Engine.Core.Config;

/// <summary>Reads the text of a scalar as the type that an option asks for.</summary>
internal static class Scalars
{
    /// <exception cref="InputException">The node is not of that type.</exception>
    public static object Read(Node node, ValueShape shape, string key)
    {
        var text = (node as ScalarNode)?.Text;
        return (text is null || node.IsNull ? null : Parse(text, shape))
            ?? throw new InputException(
                $"`{key}` must be {Expected(shape)}, but is {Found(node)}.{Hint(text, shape)}",
                node.Place
            );
    }

    public static JsonNode? ToJson(object? value) =>
        value switch
        {
            string text => text,
            bool flag => flag,
            int whole => whole,
            long whole => whole,
            double number when double.IsFinite(number) => number,
            Enum choice => RecordShape.Kebab(choice.ToString()),
            _ => null,
        };

    public static string Found(Node node) =>
        node switch
        {
            { IsNull: true } => "empty",
            ScalarNode scalar => $"'{(scalar.Text.Length > 60 ? scalar.Text[..60] + "…" : scalar.Text)}'",
            ListNode => "a list",
            _ => "a set of keys",
        };

    /// <summary>What a rule such as [Range] has against a value, or null.</summary>
    public static string? Breach(ValidationAttribute rule, object value, string key)
    {
        if (rule is not RangeAttribute range)
        {
            return rule.IsValid(value) ? null : rule.FormatErrorMessage($"`{key}`");
        }

        var items = value is System.Collections.IEnumerable list ? list.Cast<object>() : [value];
        foreach (var item in items)
        {
            if (item is int or long or double && AsNumber(item) is var number && !IsWithin(number, range))
            {
                return FormattableString.Invariant($"`{key}` must be {Bounds(range)}, but is {number}.");
            }
        }

        return null;
    }

    public static string Bounds(RangeAttribute range)
    {
        var low = AsNumber(range.Minimum);
        var high = AsNumber(range.Maximum);
        List<string> bounds = [];
        if (low == double.Epsilon)
        {
            bounds.Add("above 0");
        }
        else if (low > int.MinValue)
        {
            bounds.Add(FormattableString.Invariant($"{(range.MinimumIsExclusive ? "above" : "at least")} {low}"));
        }

        if (high < int.MaxValue)
        {
            bounds.Add(FormattableString.Invariant($"{(range.MaximumIsExclusive ? "below" : "at most")} {high}"));
        }

        return string.Join(" and ", bounds);
    }

    public static string Expected(ValueShape shape) =>
        shape.Form switch
        {
            ValueForm.Flag => "true or false",
            ValueForm.Whole => "a whole number",
            ValueForm.Number => "a finite number",
            ValueForm.Choice => $"one of {string.Join(", ", shape.Choices)}",
            _ => "text",
        };

    private static object? Parse(string text, ValueShape shape) =>
        shape.Form switch
        {
            ValueForm.Text => text.Contains('\0') ? null : text,
            ValueForm.Flag => text.ToLowerInvariant() switch
            {
                "true" or "yes" or "on" => true,
                "false" or "no" or "off" => false,
                _ => null,
            },
            ValueForm.Whole => Whole(text, shape.Type),
            ValueForm.Number => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
                ? number
                : null,
            _ => Array.Find(Enum.GetNames(shape.Type), name =>
                RecordShape.Kebab(name).Equals(text, StringComparison.OrdinalIgnoreCase)
            )
                is { } name
                ? Enum.Parse(shape.Type, name)
                : null,
        };

    // 1e6 and 30.0 are whole numbers, but 1.000 may mean a thousand, and 000 is what is left of [1,000].
    private static object? Whole(string text, Type type)
    {
        var isAmbiguous = text.EndsWith(".000", StringComparison.Ordinal) || text == "000";
        if (isAmbiguous || !long.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var whole))
        {
            return null;
        }

        var fits = type == typeof(long) || whole is >= int.MinValue and <= int.MaxValue;
        return fits ? Convert.ChangeType(whole, type, CultureInfo.InvariantCulture) : null;
    }

    private static double AsNumber(object value) => Convert.ToDouble(value, CultureInfo.InvariantCulture);

    private static bool IsWithin(double number, RangeAttribute range)
    {
        var low = AsNumber(range.Minimum);
        var high = AsNumber(range.Maximum);
        return (range.MinimumIsExclusive ? number > low : number >= low)
            && (range.MaximumIsExclusive ? number < high : number <= high);
    }

    private static string Hint(string? text, ValueShape shape) =>
        shape.Form switch
        {
            _ when text is null or "" => "",
            ValueForm.Choice when Spelling.Meant(text, shape.Choices) is { } meant => $" Did you mean '{meant}'?",
            ValueForm.Whole
            or ValueForm.Number
                when text.Contains(',')
                    || text.EndsWith("000", StringComparison.Ordinal) && !text[1..].All(char.IsAsciiDigit)
                    || text == "000" =>
                " Write numbers with a decimal point and no thousands separator, and lists in square brackets.",
            ValueForm.Whole when text.All(char.IsAsciiDigit) =>
                $" The largest is {(shape.Type == typeof(int) ? int.MaxValue : long.MaxValue)}.",
            _ => "",
        };
}
