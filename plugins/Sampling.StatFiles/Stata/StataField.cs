namespace Sampling.StatFiles;

internal enum StataStorage
{
    Text,
    LongText,
    Byte,
    Int,
    Long,
    Float,
    Double,
}

/// <summary>Where a variable lies in a row, with its undecoded names.</summary>
internal sealed record StataField(StataStorage Storage, int Width)
{
    public int Offset { get; set; }

    public byte[] Name { get; set; } = [];

    public byte[] Format { get; set; } = [];

    public byte[] LabelSet { get; set; } = [];

    public bool IsText => Storage is StataStorage.Text or StataStorage.LongText;

    /// <summary>The field of a type code in a file of the given release.</summary>
    public static StataField Of(int release, long type) =>
        (release, type) switch
        {
            (110, 'b') or (> 110 and < 117, 251) or (>= 117, 65530) => new(StataStorage.Byte, 1),
            (110, 'i') or (> 110 and < 117, 252) or (>= 117, 65529) => new(StataStorage.Int, 2),
            (110, 'l') or (> 110 and < 117, 253) or (>= 117, 65528) => new(StataStorage.Long, 4),
            (110, 'f') or (> 110 and < 117, 254) or (>= 117, 65527) => new(StataStorage.Float, 4),
            (110, 'd') or (> 110 and < 117, 255) or (>= 117, 65526) => new(StataStorage.Double, 8),
            (110, >= 0x7F) => new(StataStorage.Text, (int)type - 0x7F),
            (> 110 and < 117, <= 244) or (>= 117, <= 2045) => new(StataStorage.Text, (int)type),
            (>= 117, 32768) => new(StataStorage.LongText, 8),
            (>= 120, 65525) => throw new InputException(
                "the file has alias variables, which point into another frame and are not read. "
                    + "Run `frunalias` in Stata, and save it again."
            ),
            _ => throw ByteCursor.Damaged($"a variable has the unknown type {type}"),
        };
}
