using System.Globalization;
using System.Text;

namespace Sampling.Geo;

/// <summary>An element of well-known text, such as <c>UNIT["metre",1]</c>.</summary>
/// <param name="Keyword">Its keyword, in capitals.</param>
/// <param name="Values">Its texts, words and numbers.</param>
/// <param name="Children">The elements within it.</param>
internal sealed record WktNode(string Keyword, IReadOnlyList<string> Values, IReadOnlyList<WktNode> Children)
{
    private const int DeepestNesting = 20;

    public string Name => Values.Count > 0 ? Values[0] : "";

    /// <exception cref="FormatException">The text is not well formed.</exception>
    public static WktNode Parse(string text)
    {
        var at = 0;
        return Read(Word(text, ref at), text, ref at, 0);
    }

    public WktNode? Child(params string[] keywords) =>
        Children.FirstOrDefault(child => keywords.Contains(child.Keyword));

    public IEnumerable<WktNode> All(string keyword) => Children.Where(child => child.Keyword == keyword);

    public double Number(int index) =>
        index < Values.Count && double.TryParse(Values[index], CultureInfo.InvariantCulture, out var value)
            ? value
            : throw new FormatException($"{Keyword} lacks a number");

    private static WktNode Read(string keyword, string text, ref int at, int depth)
    {
        if (Peek(text, ref at) is not ('[' or '(') || depth > DeepestNesting)
        {
            throw new FormatException("it is not well-known text");
        }

        List<string> values = [];
        List<WktNode> children = [];
        do
        {
            at++;
            var item = Peek(text, ref at) == '"' ? Quoted(text, ref at) : Word(text, ref at);
            if (Peek(text, ref at) is '[' or '(')
            {
                children.Add(Read(item, text, ref at, depth + 1));
            }
            else
            {
                values.Add(item);
            }
        } while (Peek(text, ref at) == ',');

        if (Peek(text, ref at) is not (']' or ')'))
        {
            throw new FormatException($"{keyword} is not closed");
        }

        at++;
        return new(keyword.ToUpperInvariant(), values, children);
    }

    private static char Peek(string text, ref int at)
    {
        while (at < text.Length && char.IsWhiteSpace(text[at]))
        {
            at++;
        }

        return at < text.Length ? text[at] : '\0';
    }

    private static string Word(string text, ref int at)
    {
        var length = text.AsSpan(at).IndexOfAny(",[]()");
        var word = length < 0 ? text[at..] : text.Substring(at, length);
        at += word.Length;
        return word.Trim();
    }

    // A quotation mark within a text is doubled.
    private static string Quoted(string text, ref int at)
    {
        var value = new StringBuilder();
        while (at < text.Length && text[at] == '"')
        {
            var end = text.IndexOf('"', at + 1);
            if (end < 0)
            {
                throw new FormatException("a quotation is not closed");
            }

            value.Append(value.Length > 0 ? "\"" : "").Append(text, at + 1, end - at - 1);
            at = end + 1;
        }

        return value.ToString();
    }
}
