using System.Buffers.Binary;

namespace Sampling.StatFiles;

/// <summary>One pass over the rows of a <c>.sav</c> file.</summary>
internal sealed class SpssCases : ICases
{
    private const int SlotLength = SpssField.SlotLength;

    // In a compressed file, eight codes stand for the next eight slots. Any other code is a small whole number.
    private const byte Padding = 0;
    private const byte End = 252;
    private const byte Literal = 253;
    private const byte Spaces = 254;
    private const byte SystemMissing = 255;

    private readonly SpssLayout _layout;
    private readonly SpssDictionary _dictionary;
    private readonly SpssData _data;
    private readonly byte[] _row;
    private readonly byte[] _codes = new byte[SlotLength];
    private int _nextCode = SlotLength;
    private long _rowsRead;

    public SpssCases(string path, SpssLayout layout, SpssDictionary dictionary)
    {
        (_layout, _dictionary) = (layout, dictionary);
        _row = new byte[layout.Slots * SlotLength];
        _data = new(path, layout);
    }

    public Value this[int column] => _dictionary.Read(column, _row);

    public bool MoveNext()
    {
        var slots = 0;
        while (slots < _layout.Slots && ReadSlot(_row.AsSpan(slots * SlotLength, SlotLength)))
        {
            slots++;
        }

        var isWhole = slots == _layout.Slots;
        var isCounted = _layout.Rows >= 0;
        if (isCounted ? isWhole == (_rowsRead == _layout.Rows) : slots > 0 && !isWhole)
        {
            throw ByteCursor.Damaged(
                isWhole
                    ? $"it has more rows than the {_layout.Rows} that it claims"
                    : $"it is cut short in row {_rowsRead + 1}"
            );
        }

        _rowsRead += isWhole ? 1 : 0;
        return isWhole;
    }

    public void Dispose() => _data.Dispose();

    private bool ReadSlot(Span<byte> slot)
    {
        if (_layout.Compression == SpssCompression.None)
        {
            return _data.Read(slot);
        }

        switch (NextCode())
        {
            case End:
                return false;
            case Literal:
                return _data.Read(slot);
            case Spaces:
                slot.Fill((byte)' ');
                return true;
            case var code:
                BinaryPrimitives.WriteDoubleLittleEndian(
                    slot,
                    code == SystemMissing ? double.MinValue : code - _layout.Bias
                );
                if (_layout.IsBigEndian)
                {
                    slot.Reverse();
                }

                return true;
        }
    }

    private byte NextCode()
    {
        while (_nextCode < SlotLength || _data.Read(_codes))
        {
            _nextCode %= SlotLength;
            if (_codes[_nextCode++] is not Padding and var code)
            {
                return code;
            }
        }

        return End;
    }
}
