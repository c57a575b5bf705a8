namespace Sampling.StatFiles;

/// <summary>How to read a file of Stata or SPSS.</summary>
/// <param name="Labels">Whether a value that has a label reads as that label. If not, it reads as its code.</param>
/// <param name="KeepMissing">
/// Whether the codes that the file declares as missing, such as a refusal, are kept as values. If not, they are empty.
/// </param>
/// <param name="Encoding">The encoding of the text, such as <c>windows-1251</c>, where the file's own is wrong or absent.</param>
public sealed record StatFileOptions(bool Labels = true, bool KeepMissing = false, string? Encoding = null)
    : IValidatableObject
{
    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        TextEncodings.Validate(Encoding);
}
