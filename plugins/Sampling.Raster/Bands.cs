using System.Globalization;
using System.Xml.Linq;
using BitMiracle.LibTiff.Classic;

namespace Sampling.Raster;

/// <summary>The names of an image's bands, and what their stored values mean.</summary>
internal sealed class Bands
{
    private const int MetadataTag = 42112;
    private const int NoDataTag = 42113;
    private readonly double[] _scales;
    private readonly double[] _offsets;
    private readonly double _noData;
    private readonly bool _isSingle;

    public Bands(TiffImage image, GeoTiff.Options options)
    {
        image.Check();
        HasAlpha = image.HasAlpha;
        var bands = Enumerable.Range(0, image.Samples - (HasAlpha ? 1 : 0)).ToList();
        var items = image.Text(MetadataTag) is { } metadata ? XElement.Parse(metadata).Elements().ToList() : [];
        string? Item(string role, int band) =>
            items
                .Find(item => (string?)item.Attribute("role") == role && (int?)item.Attribute("sample") == band)
                ?.Value.Trim();

        if (options.Bands is { } given && given.Count != bands.Count)
        {
            throw new InputException($"`bands` has {given.Count} names, but the file has {bands.Count} bands.");
        }

        var described = bands.ConvertAll(band => Item("description", band));
        bool IsUsable(string? name) => name is { Length: > 0 } && described.Count(other => other == name) == 1;
        Names = options.Bands
            ??
            [
                .. bands.Select(band =>
                    IsUsable(described[band]) ? described[band]! : FormattableString.Invariant($"band{band + 1}")
                ),
            ];
        _scales = [.. bands.Select(band => Number(Item("scale", band)) ?? 1)];
        _offsets = [.. bands.Select(band => Number(Item("offset", band)) ?? 0)];
        _isSingle = image is { Format: SampleFormat.IEEEFP, Bits: 32 };
        var noData = options.NoData ?? Number(image.Text(NoDataTag)) ?? double.NaN;
        _noData = _isSingle ? (float)Math.Clamp(noData, float.MinValue, float.MaxValue) : noData;
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>Whether a further band has 0 for cells without data.</summary>
    public bool HasAlpha { get; }

    /// <summary>What a block that the file leaves out is filled with.</summary>
    public double Absent => double.IsNaN(_noData) ? 0 : _noData;

    public bool IsData(double stored) => double.IsFinite(stored) && stored != _noData && !IsLeastSingle(stored);

    /// <summary>A stored value in the band's own unit, or NaN for no data.</summary>
    public double Value(int band, double stored) =>
        IsData(stored) ? (stored * _scales[band]) + _offsets[band] : double.NaN;

    /// <summary>The same as text, with no more digits than were stored.</summary>
    public string Text(int band, double stored) =>
        Value(band, stored) switch
        {
            double.NaN => "",
            var value when _isSingle && value == stored => ((float)value).ToString(CultureInfo.InvariantCulture),
            var value => value.ToString(value == stored ? null : "G15", CultureInfo.InvariantCulture),
        };

    private static double? Number(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;

    // Programs write the least single, −3.4e38, for no data with various numbers of digits.
    private bool IsLeastSingle(double stored) => stored < -3.39e38 && _noData < -3.39e38;
}
