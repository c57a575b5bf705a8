using System.Runtime.CompilerServices;

namespace Sampling.Raster;

/// <summary>Reads rows of stored values, with NaN where a mask or an alpha band hides a cell. Not thread-safe.</summary>
internal sealed class MaskedRows : IDisposable
{
    private readonly Bands _bands;
    private readonly CellReader _image;
    private readonly CellReader? _mask;
    private readonly double[] _shown;
    private readonly (int Row, double[]? Values)[] _latest;

    public MaskedRows(RasterFile file)
    {
        _bands = file.Bands;
        _image = new(new(file.Path), _bands.Absent);
        _mask = TiffImage.MaskOf(file.Path) is { } mask ? new(mask, 0) : null;
        _shown = new double[file.Grid.Width];
        _latest = new (int, double[]?)[_bands.Names.Count];
    }

    /// <summary>A band's values along a row. They are valid until another row of that band is asked for.</summary>
    public double[] Read(int row, int band)
    {
        if (_latest[band] is { Values: { } kept } && _latest[band].Row == row)
        {
            return kept;
        }

        var values = _latest[band].Values ?? new double[_shown.Length];
        _image.Read(row, band, values);
        if (_mask is not null || _bands.HasAlpha)
        {
            (_mask ?? _image).Read(row, _mask is null ? _bands.Names.Count : 0, _shown);
            for (var column = 0; column < values.Length; column++)
            {
                values[column] = _shown[column] == 0 ? double.NaN : values[column];
            }
        }

        _latest[band] = (row, values);
        return values;
    }

    /// <summary>Says of each cell in a row whether some band has data there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindValid(int row, Span<bool> valid)
    {
        valid.Clear();
        for (var band = 0; band < _latest.Length && valid.Contains(false); band++)
        {
            var values = Read(row, band);
            for (var column = 0; column < values.Length; column++)
            {
                valid[column] |= _bands.IsData(values[column]);
            }
        }
    }

    public void Dispose()
    {
        _image.Dispose();
        _mask?.Dispose();
    }
}
