using System.Text.Json;
using System.Text.RegularExpressions;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Frames;

namespace Sampling.Engine.Core.Reference;

/// <summary>Guesses the roles of a file's columns, and writes a config that runs on it.</summary>
internal sealed partial class StarterConfig
{
    private readonly string _path;
    private readonly int _units;
    private readonly string? _id;
    private readonly Coordinates? _coordinates;
    private readonly string? _extent;
    private readonly List<string> _numeric;

    public StarterConfig(string path, ComponentRegistry registry, IDiagnostics diagnostics)
    {
        _path = path;
        var file = registry.Builder.Table(path);
        var table = file.Open(diagnostics);
        var complete = Enumerable.Range(0, table.Columns.Count).ToList();
        using (var rows = table.Read([.. complete]))
        {
            while (Places.At(file.Name, rows.MoveNext))
            {
                complete.RemoveAll(column => !IsNumber(rows, column));
                _units++;
            }
        }

        if (_units == 0)
        {
            throw new InputException("the file has a header but no units.", file.Name);
        }

        _numeric = complete.ConvertAll(column => table.Columns[column]);
        _id = GuessId(table, file.Name);
        _extent = table.Layer is null
            ? null
            : Array.Find(["area", "length"], size => table.Columns[^1].EndsWith(size, StringComparison.Ordinal));
        _coordinates = GuessCoordinates(table, _numeric);
        _numeric.RemoveAll(name => name == _id || _coordinates?.Columns.Contains(name) == true);
    }

    public string Text(long seed)
    {
        var n = Math.Min(_units, Math.Clamp(_units / 5, 4, 100));
        var (variable, size) = (Quote(_numeric.FirstOrDefault() ?? "value"), Quote(_numeric.LastOrDefault() ?? "size"));
        var off = _numeric.Count == 0 ? "# " : "";
        string?[] lines =
        [
            "# A first study. Check it with `sampling validate`, and run it with `sampling run`.",
            "# `sampling describe draw` explains a section, and `sampling list design` shows the designs.",
            FormattableString.Invariant($"seed: {seed}"),
            "frame:",
            $"  path: {Quote(_path)}  # relative to this file; {Rounding.Count(_units)} units",
            _id is null
                ? "  # id: name  # a column of unique ids; without one, units go by their row number"
                : $"  id: {Quote(_id)}",
            _coordinates switch
            {
                null => "  # coordinates: [x, y]  # or {longitude: lon, latitude: lat}",
                { Geographic: true, Columns: var degrees } =>
                    $"  coordinates: {{longitude: {Quote(degrees[0])}, latitude: {Quote(degrees[1])}}}",
                _ => $"  coordinates: [{string.Join(", ", _coordinates.Columns.Select(Quote))}]",
            },
            _extent is null
                ? null
                : $"  # extent: {_extent}  # for points anywhere in the shapes, rather than whole features",
            "draw:",
            FormattableString.Invariant($"  n: {n}"),
            "  design:",
            _coordinates is null
                ? $"    type: {StandardIds.SimpleDesign}"
                : $"    type: {StandardIds.SpreadDesign}  # spreads the sample over the map",
            _coordinates is null
                ? null
                : $"    # probabilities: {{type: {StandardIds.SizeRule}, size: {size}}}  # favours large units",
            $"{off}estimate:",
            $"{off}  variables: [{variable}]",
            "  # observations: field.csv  # values measured on the sample, joined on the id",
            "# advise:  # finds a design, given a column that resembles what you will measure",
            $"#   variable: {variable}",
            FormattableString.Invariant($"#   n: {n}"),
        ];
        return string.Concat(lines.OfType<string>().Select(line => line + "\n"));
    }

    private static bool IsNumber(IRowReader rows, int column)
    {
        try
        {
            return rows.TryNumber(column, out var value) && !double.IsNaN(value);
        }
        catch (InputException)
        {
            return false;
        }
    }

    // A first column of measurements may be unique too, so numbers must count upwards unless the name says that they
    // are ids.
    private static bool IsId(TextColumn cells, bool isNamed)
    {
        var index = new IdIndex(cells);
        if (index.Repeats > 0 || index.Find("") >= 0)
        {
            return false;
        }

        bool CountsUp(int row) =>
            Cells.TryNumber(cells[row], out var value)
            && Cells.TryNumber(cells[row - 1], out var before)
            && double.IsInteger(value)
            && value > before;
        return isNamed || !Cells.TryNumber(cells[0], out _) || Enumerable.Range(1, cells.Count - 1).All(CountsUp);
    }

    private static string? GuessId(ITable table, string fileName)
    {
        var candidates = table.Columns.Where(name => IdName().IsMatch(name)).Append(table.Columns[0]);
        return candidates.FirstOrDefault(name =>
            IsId(new TableColumns(table, fileName, name, []).Text(name), IdName().IsMatch(name))
        );
    }

    private static Coordinates? GuessCoordinates(ITable table, List<string> numeric)
    {
        if (table.Coordinates is { } own && own.Columns.All(numeric.Contains))
        {
            return own;
        }

        string? Find(params string[] names) =>
            numeric.Find(name => names.Contains(name, StringComparer.OrdinalIgnoreCase));
        if (Find("longitude", "long", "lon", "lng") is { } east && Find("latitude", "lat") is { } north)
        {
            return new([east, north], Geographic: true);
        }

        return Find("x", "easting") is { } x && Find("y", "northing") is { } y ? new([x, y]) : null;
    }

    private static string Quote(string text) =>
        PlainName().IsMatch(text) && !text.Equals("null", StringComparison.OrdinalIgnoreCase)
            ? text
            : JsonSerializer.Serialize(text, Relaxed);

    private static JsonSerializerOptions Relaxed { get; } =
        new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    [GeneratedRegex(@"^[\p{L}/_][\p{L}\p{N}_./-]*\z")]
    private static partial Regex PlainName();

    [GeneratedRegex(@"^(id|fid|uid|site|unit|code|label|key|.*[_ ]id)$", RegexOptions.IgnoreCase)]
    private static partial Regex IdName();
}
