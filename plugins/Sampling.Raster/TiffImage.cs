using System.Text;
using BitMiracle.LibTiff.Classic;

namespace Sampling.Raster;

/// <summary>An image of a TIFF file: its tags, and its tiles or strips as blocks of bytes. Not thread-safe.</summary>
internal sealed class TiffImage : IDisposable
{
    private const int Zstandard = 50_000;
    private const int LargestBlock = 1 << 30;
    private readonly Tiff _tiff;
    private readonly FileStream _file;
    private readonly int _compression;
    private readonly int _predictor;

    // The library would print its warnings and errors. A fault shows in what it returns.
    static TiffImage() => Tiff.SetErrorHandler(new Quiet());

    public TiffImage(string path, short directory = 0)
    {
        _file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        try
        {
            // "c" keeps a single strip whole.
            _tiff = Tiff.ClientOpen(path, "rc", _file, new TiffStream())
                ?? throw new FormatException("it has no TIFF directory");
        }
        catch
        {
            _file.Dispose();
            throw;
        }

        if (directory > 0)
        {
            _tiff.SetDirectory(directory);
        }

        Width = Whole(TiffTag.IMAGEWIDTH, 0);
        Height = Whole(TiffTag.IMAGELENGTH, 0);
        Samples = Whole(TiffTag.SAMPLESPERPIXEL, 1);
        Bits = Whole(TiffTag.BITSPERSAMPLE, 1);
        Format = (SampleFormat)Whole(TiffTag.SAMPLEFORMAT, 1);
        IsInterleaved = Whole(TiffTag.PLANARCONFIG, 1) == 1;
        BlockWidth = _tiff.IsTiled() ? Whole(TiffTag.TILEWIDTH, 0) : Width;
        BlockHeight = _tiff.IsTiled()
            ? Whole(TiffTag.TILELENGTH, 0)
            : (int)Math.Min((uint)Whole(TiffTag.ROWSPERSTRIP, Height), Height);
        _compression = Whole(TiffTag.COMPRESSION, 1);
        _predictor = _compression == Zstandard ? Shorts((int)TiffTag.PREDICTOR)?[0] ?? 1 : Whole(TiffTag.PREDICTOR, 1);
        if (_compression != Zstandard && _predictor > 1)
        {
            // The library does not undo them for every type of cell, so that is done here.
            _tiff.SetField(TiffTag.PREDICTOR, Predictor.NONE);
        }

        if (_compression == (int)Compression.JPEG)
        {
            _tiff.SetField(TiffTag.JPEGCOLORMODE, JpegColorMode.RGB);
        }
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>The number of bands.</summary>
    public int Samples { get; }

    public int Bits { get; }

    public SampleFormat Format { get; }

    /// <summary>Whether a block holds all bands, rather than one.</summary>
    public bool IsInterleaved { get; }

    public int BlockWidth { get; }

    public int BlockHeight { get; }

    public int BlocksAcross => (Width + BlockWidth - 1) / BlockWidth;

    public int BlocksDown => (Height + BlockHeight - 1) / BlockHeight;

    /// <summary>The number of values in each cell of a block.</summary>
    public int Stride => IsInterleaved ? Samples : 1;

    /// <summary>The number of bytes in each row of a block.</summary>
    public int RowLength => checked((int)((((long)BlockWidth * Stride * Bits) + 7) / 8));

    /// <summary>Whether the last band says which cells are transparent.</summary>
    public bool HasAlpha =>
        _tiff.GetField(TiffTag.EXTRASAMPLES) is [_, var kinds] && kinds.ToShortArray() is [.., 1 or 2];

    /// <summary>The image in a file that has 0 where the first has no data, or null if there is none.</summary>
    public static TiffImage? MaskOf(string path)
    {
        const int Mask = 4;
        using var image = new TiffImage(path);
        for (short directory = 1; image._tiff.ReadDirectory(); directory++)
        {
            if (image.Whole(TiffTag.SUBFILETYPE, 0) == Mask)
            {
                return new(path, directory);
            }
        }

        return null;
    }

    /// <summary>Refuses an image that cannot be read truly.</summary>
    public void Check()
    {
        const string Remedy = "Save it again with `gdal_translate -co COMPRESS=DEFLATE -co TILED=YES`";
        if (_compression != Zstandard && !_tiff.IsCodecConfigured((Compression)_compression))
        {
            throw new InputException($"its compression, number {_compression}, is not read. {Remedy}.");
        }

        var isKnown =
            Format is SampleFormat.IEEEFP
                ? Bits is 32 or 64
                : Format <= SampleFormat.INT && Bits is 1 or 2 or 4 or 8 or 16 or 32 or 64;
        if (!isKnown)
        {
            throw new InputException(
                $"its cells, of {Bits} bits each, are of a type that is not read. {Remedy} and `-ot Float32`."
            );
        }

        if ((long)RowLength * BlockHeight is <= 0 or > LargestBlock)
        {
            throw new InputException($"one of its blocks is empty, or over the limit of 1 GB. {Remedy}.");
        }
    }

    public double[]? Numbers(int tag) => Array(tag)?.ToDoubleArray();

    public ushort[]? Shorts(int tag) => Array(tag)?.ToUShortArray();

    public string? Text(int tag) =>
        Array(tag) is { } value ? Encoding.UTF8.GetString(value.GetBytes()).TrimEnd('\0') : null;

    /// <summary>A block with its values in this machine's byte order, or null if the file leaves it out.</summary>
    public byte[]? Read(int block, byte[]? buffer)
    {
        var stored = _tiff.IsTiled() ? _tiff.RawTileSize(block) : _tiff.RawStripSize(block);
        if (stored <= 0)
        {
            return null;
        }

        buffer ??= new byte[RowLength * BlockHeight];
        var length =
            _compression == Zstandard ? UnpackZstandard(block, new byte[stored], buffer) : Unpack(block, buffer);

        // The library swaps the bytes of what it unpacks, and the planes of a floating-point predictor have no order.
        var isSwapped = _compression != Zstandard;
        var needsSwap = _tiff.IsBigEndian() && isSwapped == (_predictor == Predictors.FloatingPoint);
        for (var start = 0; start + RowLength <= length; start += RowLength)
        {
            Predictors.Undo(buffer.AsSpan(start, RowLength), _predictor, Bits / 8, Stride, needsSwap);
        }

        return length > 0 ? buffer : throw new FormatException($"block {block + 1} cannot be unpacked");
    }

    public void Dispose()
    {
        _tiff.Dispose();
        _file.Dispose();
    }

    private FieldValue? Array(int tag) => _tiff.GetField((TiffTag)tag) is [.., var value] ? value : null;

    private int Whole(TiffTag tag, int otherwise) => _tiff.GetField(tag) is [var value, ..] ? value.ToInt() : otherwise;

    private int Unpack(int block, byte[] buffer) =>
        _tiff.IsTiled()
            ? _tiff.ReadEncodedTile(block, buffer, 0, buffer.Length)
            : _tiff.ReadEncodedStrip(block, buffer, 0, buffer.Length);

    private int UnpackZstandard(int block, byte[] packed, byte[] buffer)
    {
        var read = _tiff.IsTiled()
            ? _tiff.ReadRawTile(block, packed, 0, packed.Length)
            : _tiff.ReadRawStrip(block, packed, 0, packed.Length);
        using var unpacker = new ZstdSharp.Decompressor();
        return unpacker.Unwrap(packed.AsSpan(0, read), buffer);
    }

    private sealed class Quiet : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }

        public override void ErrorHandlerExt(
            Tiff tif,
            object clientData,
            string method,
            string format,
            params object[] args
        ) { }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) { }

        public override void WarningHandlerExt(
            Tiff tif,
            object clientData,
            string method,
            string format,
            params object[] args
        ) { }
    }
}
