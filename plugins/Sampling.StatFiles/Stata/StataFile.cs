using System.Text;

namespace Sampling.StatFiles;

/// <summary>A data set of Stata 7 or later, with its value labels, missing codes and dates.</summary>
[Component("dta", Aliases = ["stata"])]
public sealed class StataFile(StatFileOptions options) : IFileFormat
{
    public ITable Open(string path, IDiagnostics diagnostics)
    {
        using var file = ByteCursor.Open(path);
        var layout = new StataLayout(file);
        var name = Path.GetFileName(path);
        var stated = layout.IsUnicode ? Encoding.UTF8 : null;
        var decoder = new TextDecoder(
            options.Encoding is { } given ? TextEncodings.Named(given) : stated,
            name,
            diagnostics
        );
        var labels = StataLabels.Read(file, layout, decoder);
        var variables = layout.Fields.ConvertAll(field => new Variable(
            decoder.Terminated(field.Name),
            field.IsText ? null : labels.GetValueOrDefault(decoder.Terminated(field.LabelSet)),
            StataDisplay.Of(decoder.Terminated(field.Format), field.Storage)
        ));
        decoder.Review();
        return new LabelledTable(
            variables,
            () => new StataCases(path, layout, decoder),
            options,
            decoder,
            warning => diagnostics.Warn($"in {name}, {warning}")
        );
    }
}
