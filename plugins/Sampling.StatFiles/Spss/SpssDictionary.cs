using System.Globalization;
using System.Text;

namespace Sampling.StatFiles;

/// <summary>The variables of a <c>.sav</c> file, put together from its records.</summary>
internal sealed class SpssDictionary
{
    // A text of over 255 bytes is stored as several variables: one for each 252 bytes, though each holds 255.
    private const int SegmentStep = 252;

    private static readonly DateTime Epoch = new(1582, 10, 14);

    private readonly SpssLayout _layout;
    private readonly TextDecoder _decoder;
    private readonly List<Column> _columns = [];

    public SpssDictionary(SpssLayout layout, TextDecoder decoder)
    {
        (_layout, _decoder) = (layout, decoder);
        JoinSegments();
        ReadLongTextRecords(SpssExtension.LongTextLabels, ReadLongLabels);
        ReadLongTextRecords(SpssExtension.LongTextMissing, ReadLongMissing);

        var shared = new Dictionary<(object, bool), ValueLabels>();
        foreach (var column in _columns)
        {
            var field = column.Segments[0];
            column.Missing.AddRange(field.Missing.Select(code => Decode(field, code)));
            if (field.Labels is { } labels && !shared.ContainsKey((labels, field.IsText)))
            {
                shared[(labels, field.IsText)] = new([
                    .. labels.Select(entry => (Decode(field, entry.Code), Text(entry.Label))),
                ]);
            }

            Variables.Add(
                new(
                    column.Name,
                    field.Labels is null ? null : shared[(field.Labels, field.IsText)],
                    DisplayOf(field.Format)
                )
            );
        }
    }

    public List<Variable> Variables { get; } = [];

    /// <summary>A variable's value in a row of slots.</summary>
    public Value Read(int variable, ReadOnlySpan<byte> row)
    {
        var column = _columns[variable];
        var first = column.Segments[0];
        var value = Decode(first, column.Segments.Count == 1 ? Part(first, row) : Joined(column, row));
        return column.IsMissing(value) ? value with { IsMissingCode = true } : value;
    }

    private static ReadOnlySpan<byte> Part(SpssField field, ReadOnlySpan<byte> row) =>
        row.Slice(field.Slot * SpssField.SlotLength, field.IsText ? field.Width : SpssField.SlotLength);

    private static byte[] Joined(Column column, ReadOnlySpan<byte> row)
    {
        List<byte> bytes = [];
        foreach (var segment in column.Segments)
        {
            bytes.AddRange(Part(segment, row));
        }

        return [.. bytes];
    }

    private static Display DisplayOf(int format) =>
        (byte)(format >> 16) switch
        {
            // N
            16 => Display.ZeroPadded((byte)(format >> 8)),
            // DATE, DATETIME, ADATE, JDATE, MOYR, QYR, WKYR, EDATE, SDATE, YMDHMS
            20 or 22 or 23 or 24 or 28 or 29 or 30 or 38 or 39 or 41 => Display.Moment(Epoch, seconds =>
                1000 * seconds
            ),
            // TIME, DTIME, MTIME
            21 or 25 or 40 => Display.Duration,
            _ => Display.Plain,
        };

    // Names are matched as bytes, since a short one may end in half a letter.
    private static string Key(ReadOnlySpan<byte> name) => Encoding.Latin1.GetString(name).TrimEnd(' ', '\0');

    private static void ReadLongLabels(ByteCursor record, SpssField field)
    {
        record.Skip(sizeof(int));
        var count = record.Count(2 * sizeof(int));
        field.Labels = [];
        while (field.Labels.Count < count)
        {
            field.Labels.Add((record.Bytes(record.Int32()), record.Bytes(record.Int32())));
        }
    }

    private static void ReadLongMissing(ByteCursor record, SpssField field)
    {
        var count = record.Integer(1);
        var length = record.Bytes(sizeof(int));
        for (; count > 0; count--)
        {
            // Some writers repeat the length before each value.
            record.Takes(length);
            field.Missing.Add(record.Bytes((long)ByteCursor.Unsigned(length, record.IsBigEndian)));
        }
    }

    private string Text(ReadOnlySpan<byte> bytes) => _decoder.Terminated(bytes.TrimEnd((byte)' '));

    private Value Decode(SpssField field, ReadOnlySpan<byte> bytes)
    {
        if (field.IsText)
        {
            return new(double.NaN, Text(bytes));
        }

        var number = ByteCursor.Double(bytes, _layout.IsBigEndian);
        return number == double.MinValue || double.IsNaN(number) ? Value.Empty : new(number);
    }

    /// <summary>The entries of a record such as <c>A=alpha⇥B=beta</c>.</summary>
    private Dictionary<string, string> Pairs(SpssExtension kind)
    {
        var pairs = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var entry in Key(_layout[kind]).Split(['\t', '\0'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (entry.Split('=', 2) is [var name, var value])
            {
                pairs[name.TrimEnd(' ')] = value;
            }
        }

        return pairs;
    }

    private void JoinSegments()
    {
        var (names, widths) = (Pairs(SpssExtension.LongNames), Pairs(SpssExtension.LongTexts));
        for (var at = 0; at < _layout.Fields.Count; at += _columns[^1].Segments.Count)
        {
            var key = Key(_layout.Fields[at].ShortName);
            var count = 1;
            if (_layout.Fields[at].Width == 255 && widths.TryGetValue(key, out var stated))
            {
                count = short.TryParse(stated, CultureInfo.InvariantCulture, out var width)
                    ? (width + SegmentStep - 1) / SegmentStep
                    : 0;
            }

            var segments = _layout.Fields.Skip(at).Take(count).ToList();
            if (count < 1 || segments.Count < count || (count > 1 && !segments.TrueForAll(segment => segment.IsText)))
            {
                throw ByteCursor.Damaged("a long text lacks some of its parts");
            }

            _columns.Add(new(Text(Encoding.Latin1.GetBytes(names.GetValueOrDefault(key, key))), segments));
        }
    }

    private void ReadLongTextRecords(SpssExtension kind, Action<ByteCursor, SpssField> read)
    {
        var texts = _columns.FindAll(column => column.Segments[0].IsText);
        var byName = texts.ToLookup(column => column.Name, StringComparer.OrdinalIgnoreCase);
        var byShortName = texts.ToLookup(column => Key(column.Segments[0].ShortName), StringComparer.OrdinalIgnoreCase);
        using var record = new ByteCursor(new MemoryStream(_layout[kind]), _layout.IsBigEndian);
        while (record.Remaining > 0)
        {
            var name = record.Bytes(record.Int32());
            var column = byName[Text(name)].Concat(byShortName[Key(name)]).FirstOrDefault()
                ?? throw ByteCursor.Damaged("some labels or missing values belong to no variable");
            read(record, column.Segments[0]);
        }
    }

    private sealed record Column(string Name, List<SpssField> Segments)
    {
        public List<Value> Missing { get; } = [];

        public bool IsMissing(Value value)
        {
            if (Segments[0] is not { HasMissingRange: true, IsText: false })
            {
                return Missing.Contains(value);
            }

            // A range from LOWEST may start at the system's missing value, which decodes as NaN.
            var isInRange = !(value.Number < Missing[0].Number) && value.Number <= Missing[1].Number;
            return isInRange || Missing.IndexOf(value, 2) >= 0;
        }
    }
}
