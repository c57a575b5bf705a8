using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Sampling.Geo;

/// <summary>A reference system, with what its definition allows of the way to WGS 84.</summary>
internal sealed partial class GeodeticSystem : ReferenceSystem
{
    // A shift is still better than none this many degrees outside its bounds, as just off a coast.
    private const double Margin = 0.5;

    // A place that does not come back within this many metres is where the projection's formulas do not hold.
    private const double RoundTrip = 1;

    private readonly Definition _definition;
    private readonly Lazy<Transformation> _projection;
    private readonly Lazy<Transformation>[] _shifts;
    private readonly Lazy<string?> _code;

    private GeodeticSystem(Definition definition)
    {
        _definition = definition;
        _projection = new(() => Projector.Of(definition.Projection!, Ellipsoid));
        _shifts = [.. Shifts.Select(shift => new Lazy<Transformation>(() => Library.Shift(Ellipsoid, shift)))];
        _code = new(() => definition.Code ?? KnownSystems.Identify(definition));
    }

    public static GeodeticSystem Wgs84 => field ??= new(KnownDatums.System(4326)!);

    public override string Name =>
        _definition.Code is { } code && code != _definition.Name ? $"{_definition.Name} ({code})" : _definition.Name;

    public override string? Code => _code.Value;

    public override string? WellKnownText => _definition.Text ?? (HasDegrees ? WktWriter.Write(_definition) : null);

    public override bool? IsGeographic => _definition.IsGeographic;

    public override bool IsWgs84 =>
        _definition is { Obstacle: null, IsGeographic: true, Datum.CountsAsWgs84: true, Unit: 1, PrimeMeridian: 0 };

    public override double MetresPerUnit => IsGeographic == true ? double.NaN : _definition.Unit;

    public override string? Obstacle =>
        _definition.Obstacle
        ?? (Shifts.Count == 0 ? $"the way from its datum, '{_definition.Datum!.Name}', to WGS 84 is not known" : null);

    public override double Accuracy => _definition.Datum?.Accuracy ?? double.NaN;

    /// <summary>Whether <see cref="ToDegrees"/> works, and with it all measuring on the ground.</summary>
    public bool HasDegrees => _definition.Obstacle is null;

    public Ellipsoid Ellipsoid => _definition.Datum!.Ellipsoid;

    private IReadOnlyList<Shift> Shifts => _definition.Datum?.Shifts ?? [];

    /// <exception cref="InputException">The text is no definition.</exception>
    public static GeodeticSystem Parse(string text)
    {
        text = text.Trim().Trim('\uFEFF', '\0');
        try
        {
            return new(Define(text));
        }
        catch (Exception error) when (error is FormatException or JsonException or InvalidOperationException)
        {
            throw new InputException(
                $"'{Shortened(text)}' is not a reference system: {error.Message.TrimEnd('.')}. "
                    + "Give a code such as \"EPSG:28992\", a .prj file, well-known text or a PROJ string."
            );
        }
    }

    /// <summary>The system that a file states, by a code, a definition or both. It never fails to open a file.</summary>
    public static GeodeticSystem? OfFile(string? code, string? text)
    {
        var byText = string.IsNullOrWhiteSpace(text) || text == "undefined" ? null : Lenient(text);
        var byCode = code is null ? null : Lenient(code);
        if (byText is null || (!byText.HasDegrees && byCode is { HasDegrees: true }))
        {
            return byCode;
        }

        return byText._definition.Code is null && byCode?._definition.Code is { } known
            ? new(byText._definition with { Code = known })
            : byText;
    }

    public override Position ToDegrees(Position position)
    {
        if (!HasDegrees || !position.IsKnown)
        {
            return Position.Unknown;
        }

        var degrees = new Position(position.X * _definition.Unit, position.Y * _definition.Unit);
        if (_definition.Projection is { } projection)
        {
            degrees = _projection.Value.Reverse(
                new(degrees.X - projection.FalseEasting, degrees.Y - projection.FalseNorthing)
            );
        }

        var isOnGlobe = Math.Abs(degrees.Y) <= 90 + 1e-9 && Math.Abs(degrees.X) <= 720;
        return isOnGlobe ? degrees with { X = degrees.X + _definition.PrimeMeridian } : Position.Unknown;
    }

    public override Position ToWgs84(Position position)
    {
        var degrees = Wrapped(ToDegrees(position));
        return degrees.IsKnown && ComesBack(position, degrees)
            ? Shifted(degrees, shift => shift.Forward)
            : Position.Unknown;
    }

    public override Position FromWgs84(Position degrees) =>
        Obstacle is null && degrees.IsKnown
            ? FromDegrees(Shifted(Wrapped(degrees), shift => shift.Reverse))
            : Position.Unknown;

    // The singular values of the derivative of the place in space, by central differences.
    public override GroundScale ScaleAt(Position position)
    {
        if (!HasDegrees)
        {
            return new(double.NaN, double.NaN, double.NaN);
        }

        var step = (IsGeographic == true ? 1e-5 : 50) / _definition.Unit;
        var (x, y) = position;
        if (IsGeographic == true)
        {
            y = Math.Clamp(y, step - (90 / _definition.Unit), (90 / _definition.Unit) - step);
        }

        var across = InSpace(new(x + step, y)) - InSpace(new(x - step, y));
        var up = InSpace(new(x, y + step)) - InSpace(new(x, y - step));
        var mean = (across.Dot(across) + up.Dot(up)) / 2;
        var spread = double.Hypot((across.Dot(across) - up.Dot(up)) / 2, across.Dot(up));
        var shortest = Math.Sqrt(Math.Max(0, mean - spread)) / (2 * step);
        var longest = Math.Sqrt(mean + spread) / (2 * step);
        return new(shortest * longest, shortest, longest);
    }

    public override bool IsSameAs(ReferenceSystem other) =>
        (IsWgs84 && other.IsWgs84)
        || (Code is not null && Code == other.Code)
        || (
            other is GeodeticSystem { _definition: var theirs } && (_definition == theirs || _definition.Agrees(theirs))
        );

    /// <summary>A place on the ellipsoid, in metres from its centre.</summary>
    public Vector InSpace(Position position) => Ellipsoid.InSpace(ToDegrees(position));

    private static string Shortened(string text) => text.Length > 60 ? $"{text[..60]}…" : text;

    private static GeodeticSystem Lenient(string text)
    {
        try
        {
            return Parse(text);
        }
        catch (InputException)
        {
            return new(new(Shortened(text.Trim())) { Obstacle = "its definition cannot be read" });
        }
    }

    private static Definition Define(string text)
    {
        if (text.StartsWith('{'))
        {
            return WktReader.Read(ProjJson.Read(text));
        }

        if (text.StartsWith('+') || text.StartsWith("proj=", StringComparison.Ordinal))
        {
            return ProjString.Read(text);
        }

        if (text.Contains('['))
        {
            return WktReader.Read(WktNode.Parse(text)) with { Text = text };
        }

        if (text.EndsWith("CRS84", StringComparison.OrdinalIgnoreCase) || KnownDatums.Key(text) == "wgs84")
        {
            return Wgs84._definition;
        }

        var match = CodePattern().Match(text);
        return match.Success
            ? OfCode(
                match.Groups["authority"].Value,
                int.Parse(match.Groups["code"].Value, CultureInfo.InvariantCulture)
            )
            : throw new FormatException("it is neither a code nor a definition");
    }

    private static Definition OfCode(string authority, int number)
    {
        authority = authority == "" ? "EPSG" : authority.ToUpperInvariant();
        var code = FormattableString.Invariant($"{authority}:{number}");
        return (authority == "EPSG" || code == "ESRI:102100" ? KnownSystems.Find(number) : null)
            ?? new(code) { Code = code, Obstacle = "only its code is given, and that code is not built in" };
    }

    private static Position Wrapped(Position degrees) =>
        Math.Abs(degrees.X) > 180 ? degrees with { X = Math.IEEERemainder(degrees.X, 360) } : degrees;

    // Also a URN or a URL, which may have a version before the code.
    [GeneratedRegex(
        @"(^|(?<authority>EPSG|ESRI|IAU_2015)\s*[:/]([\d.]*[:/])?)\s*(?<code>[0-9]{3,8})$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex CodePattern();

    private Position FromDegrees(Position degrees)
    {
        var (x, y) = Wrapped(degrees with { X = degrees.X - _definition.PrimeMeridian });
        if (_definition.Projection is { } projection && degrees.IsKnown)
        {
            var metres = _projection.Value.Forward(new(x, y));
            (x, y) = (metres.X + projection.FalseEasting, metres.Y + projection.FalseNorthing);
        }

        return new(x / _definition.Unit, y / _definition.Unit);
    }

    private bool ComesBack(Position position, Position degrees)
    {
        if (_definition.Projection is null)
        {
            return true;
        }

        // A cylinder's eastings may run on past the date line, and then come back a whole turn away.
        var isCylinder =
            _definition.Projection.Method is Method.Mercator or Method.WebMercator or Method.CylindricalEqualArea;
        var back = FromDegrees(degrees);
        return double.Hypot(isCylinder ? 0 : back.X - position.X, back.Y - position.Y) * _definition.Unit <= RoundTrip;
    }

    private Position Shifted(Position degrees, Func<Transformation, Func<Position, Position>> direction)
    {
        if (_definition.Datum!.CountsAsWgs84)
        {
            return degrees;
        }

        foreach (var margin in (ReadOnlySpan<double>)[0, Margin])
        {
            for (var index = 0; index < _shifts.Length; index++)
            {
                if (Shifts[index].Holds(degrees, margin))
                {
                    return direction(_shifts[index].Value)(degrees);
                }
            }
        }

        return Position.Unknown;
    }
}
