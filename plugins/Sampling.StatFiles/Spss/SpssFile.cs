namespace Sampling.StatFiles;

/// <summary>A data file of SPSS, plain or compressed, with its value labels, missing values and dates.</summary>
[Component("sav", Aliases = ["zsav", "spss"])]
public sealed class SpssFile(StatFileOptions options) : IFileFormat
{
    public ITable Open(string path, IDiagnostics diagnostics)
    {
        using var file = ByteCursor.Open(path);
        var layout = new SpssLayout(file);
        var name = Path.GetFileName(path);
        var encoding = options.Encoding is { } given ? TextEncodings.Named(given) : layout.StatedEncoding();
        var decoder = new TextDecoder(encoding, name, diagnostics);
        var dictionary = new SpssDictionary(layout, decoder);
        decoder.Review();
        return new LabelledTable(
            dictionary.Variables,
            () => new SpssCases(path, layout, dictionary),
            options,
            decoder,
            warning => diagnostics.Warn($"in {name}, {warning}")
        );
    }
}
