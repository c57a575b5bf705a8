using System.IO.Compression;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Sampling.Excel;

/// <summary>Opens a workbook, after a look at what the library would miss or call damage.</summary>
internal sealed class WorkbookFile
{
    private const int LargestRatio = 200;
    private const long AlwaysAllowed = 64 << 20;

    private readonly string _path;

    public WorkbookFile(string path)
    {
        _path = path;
        using var file = OpenBytes();
        var start = new byte[64];
        var length = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        if (length == 0)
        {
            throw new InputException("the file is empty.");
        }

        if (start is [(byte)'P', (byte)'K', ..])
        {
            using var archive = new ZipArchive(file);
            CheckArchive(archive, file.Length);
            Missed1904 = Says1904InWords(archive);
        }
        else if (IsText(start.AsSpan(0, length)))
        {
            throw new InputException(
                start.AsSpan(0, Math.Min(length, 8)).Contains((byte)'<')
                    ? "this is a web page or XML under a workbook's name, and those are not read. Save it as xlsx."
                    : "this is text under a workbook's name. Set `format: csv`."
            );
        }
    }

    /// <summary>Whether days count from 1904, in the spelling that LibreOffice writes and the library passes over.</summary>
    public bool Missed1904 { get; }

    public IExcelDataReader Open()
    {
        var file = OpenBytes();
        try
        {
            return ExcelReaderFactory.CreateReader(file);
        }
        catch (InvalidPasswordException)
        {
            file.Dispose();
            throw new InputException("the workbook has a password, and such files are not read. Save it without one.");
        }
    }

    private static bool IsText(ReadOnlySpan<byte> start) =>
        start is [0xFF, 0xFE, ..] || !(start.ContainsAnyInRange((byte)0, (byte)8) || start is [0xD0, 0xCF, ..]);

    private static void CheckArchive(ZipArchive archive, long size)
    {
        if (archive.GetEntry("mimetype") is not null && archive.GetEntry("content.xml") is not null)
        {
            throw new InputException("this is an OpenDocument file, which is not read. Save it as xlsx.");
        }

        if (archive.Entries.Sum(entry => (double)entry.Length) > Math.Max(AlwaysAllowed, LargestRatio * size))
        {
            throw new InputException(
                $"the workbook unpacks to over {AlwaysAllowed >> 20} MB and over {LargestRatio} times its "
                    + "size, which is the limit. If it is sound, save it as CSV."
            );
        }
    }

    private static bool Says1904InWords(ZipArchive archive)
    {
        if (
            archive.Entries.FirstOrDefault(entry =>
                entry.Name.Equals("workbook.xml", StringComparison.OrdinalIgnoreCase)
            )
            is not { } part
        )
        {
            return false;
        }

        using var xml = XmlReader.Create(part.Open(), new() { CloseInput = true });
        while (xml.Read())
        {
            if (xml.LocalName == "workbookPr")
            {
                return xml.GetAttribute("date1904") == "true";
            }
        }

        return false;
    }

    private FileStream OpenBytes() => new(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
}
