using System.Globalization;
using System.Text;

namespace Sampling.StatFiles;

/// <summary>
/// All of a <c>.dta</c> file up to its value labels, as in Stata's <c>help dta</c>. From release 117, the same parts
/// stand between tags.
/// </summary>
internal sealed class StataLayout
{
    private const int OldestRelease = 110;
    private const int NewestRelease = 121;
    private const int LongestRow = 64 << 20;

    private readonly ByteCursor _file;
    private readonly int _variableBytes;

    public StataLayout(ByteCursor file)
    {
        _file = file;
        Release = ReadRelease();
        var count = IsTagged ? ReadTaggedHeader() : ReadPlainHeader();
        IsBigEndian = file.IsBigEndian;
        ReadFields(count);
        SkipCharacteristics();
        Within("data", SkipData);
        if (IsTagged)
        {
            Within("strls", IndexLongTexts);
            _variableBytes = VariableBytes();
        }
    }

    public int Release { get; }

    public bool IsBigEndian { get; }

    public long Rows { get; private set; }

    public int RowLength { get; private set; }

    public long DataStart { get; private set; }

    public List<StataField> Fields { get; } = [];

    /// <summary>Where each long text lies, by the variable and the row that first had it.</summary>
    public Dictionary<(long Variable, long Row), (long Start, int Length)> LongTexts { get; } = [];

    public bool IsTagged => Release >= 117;

    public bool IsUnicode => Release >= 118;

    /// <summary>Whether the file may have over 32,767 variables.</summary>
    public bool IsWide => Release is 119 or 121;

    public int NameLength => IsUnicode ? 129 : 33;

    /// <summary>The entry of <see cref="LongTexts"/> that a cell refers to.</summary>
    public (long Variable, long Row) LongTextKey(ReadOnlySpan<byte> cell) => Split(cell, _variableBytes);

    /// <summary>Reads a part of the file, with the tags around it if the release has tags.</summary>
    public void Within(string tag, Action read)
    {
        Expect($"<{tag}>");
        read();
        Expect($"</{tag}>");
    }

    public void Expect(string tag)
    {
        if (IsTagged && !_file.Takes(Encoding.ASCII.GetBytes(tag)))
        {
            throw ByteCursor.Damaged($"{tag} is not where it should be");
        }
    }

    private int ReadRelease()
    {
        var isTagged = _file.Takes("<stata_dta><header><release>"u8);
        var start = _file.Remaining < 3 ? [] : _file.Bytes(3);
        var release = start switch
        {
            _ when isTagged && int.TryParse(start, CultureInfo.InvariantCulture, out var number) && number >= 117 =>
                number,
            [>= 102 and <= 115 and var number, <= 2, 1] when !isTagged => number,
            _ => throw new InputException(
                "this is not a Stata data file. If it has another format, name that with `format`."
            ),
        };
        _file.IsBigEndian = !isTagged && start[1] == 1;
        return release is >= OldestRelease and <= NewestRelease
            ? release
            : throw new InputException(
                $"this file has Stata's format {release}, and only {OldestRelease} to {NewestRelease} are read. "
                    + "Save it in the format of Stata 14."
            );
    }

    private long ReadPlainHeader()
    {
        const int LabelAndTime = 81 + 18;
        _file.Skip(1);
        var count = _file.Integer(2);
        Rows = _file.Integer(4);
        _file.Skip(LabelAndTime);
        return count;
    }

    private long ReadTaggedHeader()
    {
        const int MapLength = 14 * 8;
        var count = 0L;
        Expect("</release>");
        Within("byteorder", () => _file.IsBigEndian = !_file.Takes("LSF"u8) && _file.Takes("MSF"u8));
        Within("K", () => count = _file.Integer(IsWide ? 4 : 2));
        Within("N", () => Rows = _file.Integer(IsUnicode ? 8 : 4));
        Within("label", () => _file.Skip(_file.Integer(IsUnicode ? 2 : 1)));
        Within("timestamp", () => _file.Skip(_file.Integer(1)));
        Expect("</header>");

        // Not every writer fills the map in, and the parts follow one another.
        Within("map", () => _file.Skip(MapLength));
        return count;
    }

    private void ReadFields(long count)
    {
        if (count is 0 or > LabelledTable.MostVariables)
        {
            throw count == 0 ? new InputException("the file has no variables.") : LabelledTable.TooManyVariables();
        }

        var formatLength = Release switch
        {
            < 114 => 12,
            < 118 => 49,
            _ => 57,
        };
        Within("variable_types", () => ReadTypes(count));
        Within("varnames", () => Fields.ForEach(field => field.Name = _file.Bytes(NameLength)));
        Within("sortlist", () => _file.Skip((count + 1) * (IsWide ? 4 : 2)));
        Within("formats", () => Fields.ForEach(field => field.Format = _file.Bytes(formatLength)));
        Within("value_label_names", () => Fields.ForEach(field => field.LabelSet = _file.Bytes(NameLength)));
        Within("variable_labels", () => _file.Skip(count * (IsUnicode ? 321 : 81)));
    }

    private void ReadTypes(long count)
    {
        while (Fields.Count < count)
        {
            var field = StataField.Of(Release, _file.Integer(IsTagged ? 2 : 1));
            field.Offset = RowLength;
            RowLength += field.Width;
            Fields.Add(field);
        }

        if (RowLength is 0 or > LongestRow)
        {
            throw new InputException($"a row of the file is empty, or over the limit of {LongestRow >> 20} MB.");
        }
    }

    private void SkipCharacteristics()
    {
        Expect("<characteristics>");
        while (IsTagged ? _file.Takes("<ch>"u8) : !_file.Takes("\0\0\0\0\0"u8))
        {
            _file.Skip(IsTagged ? 0 : 1);
            _file.Skip(_file.Int32());
            Expect("</ch>");
        }

        Expect("</characteristics>");
    }

    private void SkipData()
    {
        DataStart = _file.Position;
        if (Rows < 0 || Rows > _file.Remaining / RowLength)
        {
            throw ByteCursor.Damaged($"it is too short for the {(ulong)Rows} rows that it claims");
        }

        _file.Skip(Rows * RowLength);
    }

    private (long, long) Split(ReadOnlySpan<byte> cell, int at) =>
        ((long)ByteCursor.Unsigned(cell[..at], IsBigEndian), (long)ByteCursor.Unsigned(cell[at..], IsBigEndian));

    // How many bytes of a reference name the variable. In a wide file Stata takes three and haven two, so the cell that
    // first had a long text is asked.
    private int VariableBytes()
    {
        if (!IsWide)
        {
            return IsUnicode ? 2 : 4;
        }

        var first = LongTexts.Keys.FirstOrDefault();
        if (first.Variable < 1 || first.Variable > Fields.Count || first.Row < 1 || first.Row > Rows)
        {
            return 3;
        }

        var resume = _file.Position;
        _file.Seek(DataStart + ((first.Row - 1) * RowLength) + Fields[(int)first.Variable - 1].Offset);
        var cell = _file.Bytes(sizeof(long));
        _file.Seek(resume);
        return Split(cell, 2) == first ? 2 : 3;
    }

    private void IndexLongTexts()
    {
        while (_file.Takes("GSO"u8))
        {
            var key = (_file.Integer(4), _file.Integer(IsUnicode ? 8 : 4));

            // Whether the text ends in a zero byte, which shows for itself.
            _file.Skip(1);
            var length = _file.Count(1);
            LongTexts[key] = (_file.Position, length);
            _file.Skip(length);
        }
    }
}
