using System.Text;

namespace Sampling.StatFiles;

internal enum SpssCompression
{
    None,
    Bytecode,
    Zlib,
}

/// <summary>The header and the records of a <c>.sav</c> file, as in the PSPP Developer's Guide, "System File Format".</summary>
internal sealed class SpssLayout
{
    private const int LongestRow = 64 << 20;
    private const int MostLabels = 4_000_000;

    private readonly ByteCursor _file;
    private readonly Dictionary<int, SpssField> _fieldOfSlot = [];
    private readonly Dictionary<SpssExtension, byte[]> _extensions = [];
    private long _labels;

    public SpssLayout(ByteCursor file)
    {
        _file = file;
        ReadHeader();
        while (ReadRecord()) { }

        DataStart = file.Position;
        if (Fields.Count == 0 || Slots != Fields[^1].Slot + Fields[^1].Slots)
        {
            throw ByteCursor.Damaged("its list of variables is incomplete");
        }
    }

    public bool IsBigEndian { get; private set; }

    public SpssCompression Compression { get; private set; }

    /// <summary>The number of rows, or −1 if the writer did not know it.</summary>
    public int Rows { get; private set; }

    /// <summary>What a compressed code exceeds its number by.</summary>
    public double Bias { get; private set; }

    public int Slots { get; private set; }

    public long DataStart { get; }

    public List<SpssField> Fields { get; } = [];

    /// <summary>The content of an extension record, which is empty if the file has none.</summary>
    public byte[] this[SpssExtension kind] => _extensions.GetValueOrDefault(kind, []);

    /// <summary>Null where the file names none, or the Western one that old versions named whatever they held.</summary>
    public Encoding? StatedEncoding()
    {
        const int CodePageAt = 7 * sizeof(int);
        var name = Encoding.Latin1.GetString(this[SpssExtension.Encoding]).Trim('\0', ' ');
        var machine = this[SpssExtension.Machine];
        var page =
            machine.Length < CodePageAt + sizeof(int)
                ? 0
                : (int)ByteCursor.Unsigned(machine.AsSpan(CodePageAt, sizeof(int)), IsBigEndian);
        var encoding = name == "" ? null : TextEncodings.Named(name);
        encoding ??= page > 4 ? TextEncodings.Page(page) : null;
        return encoding?.CodePage is 1252 or 20127 or 28591 ? null : encoding;
    }

    private void ReadHeader()
    {
        const int ProductLength = 60;
        const int DateAndLabelLength = 9 + 8 + 64 + 3;
        if (!_file.Takes("$FL2"u8) && !_file.Takes("$FL3"u8))
        {
            throw NotOurs(_file.Bytes(Math.Min(_file.Remaining, 600)));
        }

        _file.Skip(ProductLength);
        IsBigEndian = _file.IsBigEndian = _file.Int32() is not (2 or 3);

        // The stated length of a row is often wrong, and the weight is named in a config.
        _file.Skip(sizeof(int));
        Compression = (SpssCompression)_file.Int32();
        _file.Skip(sizeof(int));
        Rows = _file.Int32();
        Bias = ByteCursor.Double(_file.Bytes(sizeof(double)), IsBigEndian);
        _file.Skip(DateAndLabelLength);
        if (!Enum.IsDefined(Compression) || Rows < -1 || !double.IsInteger(Bias) || Bias is < 0 or > 251)
        {
            throw ByteCursor.Damaged("its header makes no sense");
        }
    }

    private static InputException NotOurs(ReadOnlySpan<byte> start)
    {
        if (start.IndexOf("ENCRYPTED"u8) >= 0)
        {
            return new("the file has a password, and such files are not read. Save it without one.");
        }

        return start.IndexOf("SPSS PORT FILE"u8) >= 0 || start is [0x5B, 0xC6, 0xD3, ..]
            ? new("this is a portable or a mainframe SPSS file, which is not read. Save it as an ordinary .sav.")
            : new("this is not an SPSS data file. If it has another format, name that with `format`.");
    }

    // False after the last record.
    private bool ReadRecord()
    {
        const int DocumentLine = 80;
        switch (_file.Int32())
        {
            case 2:
                ReadVariable();
                return true;
            case 3:
                ReadLabels();
                return true;
            case 6:
                _file.Skip(_file.Int32() * (long)DocumentLine);
                return true;
            case 7:
                ReadExtension();
                return true;
            case 999:
                _file.Skip(sizeof(int));
                return false;
            case var type:
                throw ByteCursor.Damaged($"it has a record of the unknown type {type}");
        }
    }

    private void ReadVariable()
    {
        const int Continuation = -1;
        var (width, hasLabel, missing, format) = (_file.Int32(), _file.Int32(), _file.Int32(), _file.Int32());
        _file.Skip(sizeof(int));
        var field = new SpssField(Slots, width, _file.Bytes(SpssField.SlotLength), format)
        {
            HasMissingRange = missing < 0,
        };
        var isDue = Fields.Count == 0 || Slots == Fields[^1].Slot + Fields[^1].Slots;
        if (
            width is < Continuation or > 255
            || isDue == (width == Continuation)
            || hasLabel is not (0 or 1)
            || missing is < -3 or -1 or > 3
        )
        {
            throw ByteCursor.Damaged($"the record of variable {Fields.Count + 1} makes no sense");
        }

        _file.Skip(hasLabel == 1 ? (_file.Count(1) + 3L) / 4 * 4 : 0);
        while (field.Missing.Count < Math.Abs(missing))
        {
            field.Missing.Add(_file.Bytes(SpssField.SlotLength));
        }

        if (width != Continuation)
        {
            Fields.Add(field);
            _fieldOfSlot[Slots] = field;
        }

        Slots++;
        if (Fields.Count > LabelledTable.MostVariables || Slots > LongestRow / SpssField.SlotLength)
        {
            throw LabelledTable.TooManyVariables();
        }
    }

    private void ReadLabels()
    {
        const int VariablesRecord = 4;
        var count = _file.Count(2 * SpssField.SlotLength);
        CountLabels(count);
        List<(byte[], byte[])> labels = [];
        while (labels.Count < count)
        {
            var code = _file.Bytes(SpssField.SlotLength);
            var label = _file.Bytes(_file.Integer(1));
            _file.Skip(7 - (label.Length % 8));
            labels.Add((code, label));
        }

        var variables = _file.Int32() == VariablesRecord ? _file.Count(sizeof(int)) : throw Orphaned();
        for (; variables > 0; variables--)
        {
            var field = _fieldOfSlot.GetValueOrDefault(_file.Int32() - 1) ?? throw Orphaned();
            CountLabels(field.Labels is null ? 0 : field.Labels.Count + count);
            field.Labels = field.Labels is null ? labels : [.. field.Labels, .. labels];
        }

        static InputException Orphaned() => ByteCursor.Damaged("some value labels belong to no variable");
    }

    private void CountLabels(int more)
    {
        _labels += more;
        if (_labels > MostLabels)
        {
            throw new InputException($"the file has over {MostLabels} value labels, which is the limit.");
        }
    }

    private void ReadExtension()
    {
        var kind = (SpssExtension)_file.Int32();
        var length = _file.Count(1) * (long)_file.Int32();
        if (!Enum.IsDefined(kind))
        {
            _file.Skip(length);
            return;
        }

        // Some writers give each variable a record of its own.
        var earlier = this[kind];
        byte[] separator =
            earlier.Length > 0 && kind is SpssExtension.LongNames or SpssExtension.LongTexts ? [(byte)'\t'] : [];
        _extensions[kind] =
            earlier.Length + length <= ByteCursor.LargestBlock || length > _file.Remaining
                ? [.. earlier, .. separator, .. _file.Bytes(length)]
                : throw new InputException(
                    $"a record of the file is over the limit of {ByteCursor.LargestBlock >> 20} MB."
                );
    }
}

/// <summary>The extension records that bear on the values, by their subtypes.</summary>
internal enum SpssExtension
{
    Machine = 3,
    LongNames = 13,
    LongTexts = 14,
    Encoding = 20,
    LongTextLabels = 21,
    LongTextMissing = 22,
}
