namespace Sampling.StatFiles;

/// <summary>Reads the sets of value labels that end a <c>.dta</c> file.</summary>
internal static class StataLabels
{
    /// <summary>The code of the missing value <c>.</c> among labels; those of <c>.a</c> to <c>.z</c> follow it.</summary>
    private const int FirstMissing = 2_147_483_621;

    // Labels may overlap in the file, so its size does not bound theirs.
    private const int MostCharacters = 32 << 20;

    public static Dictionary<string, ValueLabels> Read(ByteCursor file, StataLayout layout, TextDecoder decoder)
    {
        const int Padding = 3;
        var sets = new Dictionary<string, ValueLabels>();
        var characters = 0;
        layout.Expect("<value_labels>");
        while (layout.IsTagged ? file.Takes("<lbl>"u8) : file.Remaining > 0)
        {
            // The table's length, which follows from its two counts.
            file.Skip(sizeof(int));
            var name = decoder.Terminated(file.Bytes(layout.NameLength));
            file.Skip(Padding);
            sets[name] = new(ReadTable(file, decoder, ref characters));
            layout.Expect("</lbl>");
        }

        layout.Expect("</value_labels>");
        sets.Remove("");
        return sets;
    }

    private static List<(Value, string)> ReadTable(ByteCursor file, TextDecoder decoder, ref int characters)
    {
        var count = file.Count(2 * sizeof(int));
        var textLength = file.Count(1);
        using var offsets = file.Block(count * (long)sizeof(int));
        using var codes = file.Block(count * (long)sizeof(int));
        var text = file.Bytes(textLength);
        var labels = new List<(Value, string)>();
        while (labels.Count < count)
        {
            var (offset, code) = (offsets.Int32(), codes.Int32());
            if (offset < 0 || offset > text.Length)
            {
                throw ByteCursor.Damaged("a value label lies outside its table");
            }

            var label = decoder.Terminated(text.AsSpan(offset));
            characters += label.Length + 1;
            if (characters > MostCharacters)
            {
                throw new InputException(
                    $"the value labels are over the limit of {MostCharacters >> 20} million characters."
                );
            }

            labels.Add((code >= FirstMissing ? StataCases.Missing(code - FirstMissing) : new(code), label));
        }

        return labels;
    }
}
