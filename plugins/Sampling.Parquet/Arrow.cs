using System.Text.RegularExpressions;
using ParquetSharp;

namespace Sampling.ParquetFiles;

/// <summary>Calls on Apache Arrow's Parquet library, with what it throws put in the user's terms.</summary>
internal static partial class Arrow
{
    public static ParquetFileReader Open(string path)
    {
        using var properties = ReaderProperties.GetDefaultReaderProperties();
        properties.EnablePageChecksumVerification();

        // Otherwise each column of a row group is held whole.
        properties.EnableBufferedStream();
        return new(path, properties);
    }

    /// <summary>A column's logical type, or null for one that is to be read as it is stored.</summary>
    /// <param name="column">The column.</param>
    /// <param name="shapes">Which of the two types for shapes it has, if either.</param>
    public static LogicalType? TypeOf(ColumnDescriptor column, out LogicalTypeEnum? shapes)
    {
        shapes = null;
        try
        {
            return column.LogicalType;
        }
        catch (ArgumentOutOfRangeException error)
        {
            // The binding has no class for the newest types, and tells them only in this way.
            LogicalTypeEnum?[] known = [LogicalTypeEnum.Geometry, LogicalTypeEnum.Geography];
            shapes = known.FirstOrDefault(type => error.Message.Contains($"{type}", StringComparison.Ordinal));
            return null;
        }
    }

    public static T Reading<T>(Func<T> read) =>
        RecordReader.Reading(() =>
        {
            try
            {
                return read();
            }
            catch (ParquetException error)
            {
                var cause = Cause().Match(error.Message) is { Success: true } inner
                    ? inner.Groups[1].Value
                    : error.Message;
                if (cause.Contains("crypt", StringComparison.OrdinalIgnoreCase))
                {
                    throw new InputException(
                        "the file is encrypted, and such files are not read. Write it again without encryption."
                    );
                }

                throw Unsupported().IsMatch(cause) ? new NotSupportedException(cause) : new InvalidDataException(cause);
            }
        });

    [GeneratedRegex(@"\(message: '(.*)'\)", RegexOptions.Singleline)]
    private static partial Regex Cause();

    [GeneratedRegex("not ?(yet )?implemented|not supported|unsupported|not built", RegexOptions.IgnoreCase)]
    private static partial Regex Unsupported();
}
