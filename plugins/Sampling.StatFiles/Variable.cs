namespace Sampling.StatFiles;

/// <summary>A column of a file, as its dictionary describes it.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Labels">The labels of its values, if it has any.</param>
/// <param name="Display">How its numbers are shown.</param>
internal sealed record Variable(string Name, ValueLabels? Labels, Display Display);

/// <summary>One cell.</summary>
/// <param name="Number">The number, or NaN for a text or an empty cell.</param>
/// <param name="Text">The text, or a code such as <c>.a</c>; null for a plain number.</param>
/// <param name="IsMissingCode">Whether the file declares the value to be missing.</param>
internal readonly record struct Value(double Number, string? Text = null, bool IsMissingCode = false)
{
    public static Value Empty => new(double.NaN, "");
}

/// <summary>One pass over the rows of a file.</summary>
internal interface ICases : IDisposable
{
    Value this[int column] { get; }

    bool MoveNext();
}
