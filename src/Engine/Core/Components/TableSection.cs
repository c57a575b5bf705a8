using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Files;

namespace Sampling.Engine.Core.Components;

/// <summary>A file of data: its path alone, or with further keys for its format.</summary>
/// <param name="Path">The file.</param>
/// <param name="Format">The file's format. By default its extension.</param>
/// <param name="Id">The column that holds the frame's ids, if it has another name in this file.</param>
internal sealed record TableSection(
    [Shorthand] [InputFile] string Path,
    [FormatOfPath] Configured<IFileFormat>? Format = null,
    string? Id = null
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

        return Places.At(Name, () => Format!.Value.Open(Path, diagnostics));
    }
}
