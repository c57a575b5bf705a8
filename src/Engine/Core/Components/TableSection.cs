using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Files;

namespace Sampling.Engine.Core.Components;

/// <summary>A file of data: its path alone, or with further keys for its format.</summary>
/// <param name="Path">The file.</param>
/// <param name="Format">The file's format. By default its extension.</param>
internal sealed record TableSection(
    [Shorthand] [InputFile] string Path,
    [FormatOfPath] Configured<IFileFormat>? Format = null
)
{
    /// <summary>The path as messages show it.</summary>
    public string Name => FilePaths.Shown(Path);

    public ITable Open(IDiagnostics diagnostics)
    {
        if (!File.Exists(Path))
        {
            throw FilePaths.Missing(Path, Format!.Place);
        }

        var table = Places.At(Name, () => Format!.Value.Open(Path, diagnostics));
        return
            table.Columns.Where(name => name != "").GroupBy(name => name).FirstOrDefault(group => group.Count() > 1)
                is { } twice
            ? throw new InputException($"two columns are named '{twice.Key}'. Rename one.", Name)
            : table;
    }
}
