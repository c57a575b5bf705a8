namespace Sampling.Tests;

/// <summary>Other programs, run in a scratch folder to write the files that users bring.</summary>
public static class Programs
{
    public static Outcome Tool(this Scratch scratch, string program, params string[] args) =>
        Scratch.Finish(new(program, args) { WorkingDirectory = scratch.Folder }).Succeeds();

    /// <summary>Has LibreOffice convert files into the folder <c>converted</c>.</summary>
    public static void Office(this Scratch scratch, string format, params string[] files) =>
        scratch.Tool(
            "soffice",
            [
                $"-env:UserInstallation={new Uri(scratch.PathOf("office"))}",
                "--headless",
                "--convert-to",
                format,
                "--outdir",
                "converted",
                .. files,
            ]
        );

    /// <summary>The cells of a column.</summary>
    public static List<string> Cells(this Frame frame, string column) =>
        [.. Enumerable.Range(0, frame.Count).Select(unit => frame.Text(column)[unit].ToString())];
}
