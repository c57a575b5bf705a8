using System.Globalization;
using System.Text;

namespace Sampling.Engine.Core.Frames;

/// <summary>Finds the id that was meant by one that a spreadsheet or a typist has changed, as 7 for 007.</summary>
internal sealed class LikelyIds(IEnumerable<string> ids)
{
    private readonly ILookup<string, string> _byKey = ids.Distinct().ToLookup(Key);

    /// <summary>The one id that differs only in zeros, letter case, spacing or punctuation; otherwise null.</summary>
    public string? Meant(string typed) =>
        Key(typed) is not "" and var key && _byKey[key].ToList() is [var only] ? only : null;

    /// <summary>A sentence, with a space before it, that offers the unit that was meant; otherwise empty.</summary>
    public static string Suggest(string typed, Frame frame)
    {
        var key = Key(typed);
        var alike = Enumerable.Range(0, frame.Count).Select(frame.Id).Where(id => Key(id) == key);
        return new LikelyIds(alike).Meant(typed) is { } meant ? $" Did you mean '{meant}'?" : "";
    }

    private static string Key(string id)
    {
        // A spreadsheet turns 1.10 into 1.1, 7 into 7.0 and 12E3 into 12000.
        if (Cells.TryNumber(id, out var number) && Math.Abs(number) < 1e15)
        {
            id = number.ToString(CultureInfo.InvariantCulture);
        }

        var key = new StringBuilder();
        var inNumber = false;
        foreach (var letter in id)
        {
            var isDigit = char.IsAsciiDigit(letter);
            if (isDigit && !inNumber && letter != '0')
            {
                key.Append('#');
            }

            inNumber = isDigit && (inNumber || letter != '0');
            if (inNumber || char.IsLetter(letter))
            {
                key.Append(char.ToUpperInvariant(letter));
            }
        }

        return key.ToString();
    }
}
