using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Core.Frames;

/// <summary>A raster that gives a column: its path alone, or with further keys for its format.</summary>
/// <param name="Path">The file.</param>
/// <param name="Band">The band, from 1. It is needed if there are several.</param>
/// <param name="Format">The file's format. By default its extension.</param>
internal sealed record RasterSection(
    [Shorthand] [InputFile] string Path,
    [Range(1, int.MaxValue)] int? Band = null,
    [FormatOfPath] Configured<IFileFormat>? Format = null
)
{
    private TableSection File => new(Path, Format);

    /// <summary>The raster's value at each unit of a frame.</summary>
    public AddedColumn Column(string name, StudyFrame source, IDiagnostics diagnostics) => Places.At(File.Name, () =>
        {
            var frame = source.Frame;
            var raster = File.Open(diagnostics).Layer as IRaster ?? throw new InputException("this is not a raster.");
            var band = ChooseBand(raster.Bands.Count);
            var move = Reprojection.Between(frame.Coordinates!, raster, "the frame", "the raster", diagnostics);
            var places = source.Sites();
            return new AddedColumn(name, (count, unitOf) =>
            {
                var values = Places.At(File.Name, () =>
                    raster.ValuesAt(band, count, entry => move(places(unitOf(entry))))
                );
                return count == frame.Count && !values.AsSpan().ContainsAnyExcept(double.NaN)
                    ? throw new InputException(
                        "the raster has no data anywhere in the frame. Check that the two cover the same ground.",
                        File.Name
                    )
                    : values;
            });
        });

    private int ChooseBand(int bands) =>
        Band switch
        {
            null when bands == 1 => 0,
            { } band when band <= bands => band - 1,
            _ => throw new InputException($"the raster has {bands} bands. Choose one with `band`, from 1 to {bands}."),
        };
}
