namespace Sampling.StatFiles;

/// <summary>A variable record. A row is a series of 8-byte slots, and a text takes as many as it needs.</summary>
/// <param name="Slot">Its first slot.</param>
/// <param name="Width">The length of its text, or 0 for a number.</param>
/// <param name="ShortName">Its name of up to 8 bytes, by which other records refer to it.</param>
/// <param name="Format">Its print format: a type, a width and decimals, in three bytes.</param>
internal sealed record SpssField(int Slot, int Width, byte[] ShortName, int Format)
{
    public const int SlotLength = 8;

    public bool IsText => Width > 0;

    public int Slots => Math.Max(1, (Width + SlotLength - 1) / SlotLength);

    /// <summary>The declared missing values, undecoded. The first two may be the ends of a range.</summary>
    public List<byte[]> Missing { get; } = [];

    public bool HasMissingRange { get; init; }

    /// <summary>Its value labels, undecoded. Several fields may share the list.</summary>
    public List<(byte[] Code, byte[] Label)>? Labels { get; set; }
}
