using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Unicode;

namespace Sampling.Engine.Core.Report;

/// <summary>A page under construction. Every value put into it is encoded, unless it is marked as <see cref="Markup"/>.</summary>
/// <remarks>A template engine takes longer to load than a small study takes to run.</remarks>
internal sealed class Html
{
    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);

    private readonly StringBuilder _text = new();

    public void Add(FormattableString markup)
    {
        var values = Array.ConvertAll(markup.GetArguments(), Encoded);
        _text.AppendFormat(CultureInfo.InvariantCulture, markup.Format, values);
    }

    /// <summary>Adds to a new line.</summary>
    public void Line(FormattableString markup)
    {
        _text.Append('\n');
        Add(markup);
    }

    public override string ToString() => _text.ToString();

    private static object Encoded(object? value) =>
        value is Markup markup
            ? markup.Text
            : Encoder.Encode(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "");
}

/// <summary>Text that is HTML already, and holds nothing of a user's that is not encoded.</summary>
internal sealed record Markup(string Text);
