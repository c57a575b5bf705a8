namespace Sampling.Geo;

/// <summary>Hotine's oblique Mercator projection (Snyder 1987, equations 9-11 to 9-48), in his letters.</summary>
/// <remarks>The library's form of it misplaces the Swiss grid, and those that count from the natural origin.</remarks>
internal sealed class Hotine
{
    private readonly Ellipsoid _ellipsoid;
    private readonly double _b;
    private readonly double _radius;
    private readonly double _h;
    private readonly double _longitude;
    private readonly double _origin;
    private readonly (double Sin, double Cos) _line;
    private readonly (double Sin, double Cos) _grid;

    public Hotine(Projection projection, Ellipsoid ellipsoid)
    {
        _ellipsoid = ellipsoid;
        var e2 = ellipsoid.SquaredEccentricity;
        var (sine, cosine) = double.SinCosPi(projection.Latitude / 180);
        var (sinAzimuth, cosAzimuth) = double.SinCosPi(projection.Azimuth / 180);
        _b = Math.Sqrt(1 + (e2 * Math.Pow(cosine, 4) / (1 - e2)));
        _radius = ellipsoid.SemiMajor * projection.Scale * Math.Sqrt(1 - e2) / (1 - (e2 * sine * sine));
        var d = Math.Max(1, _b * Math.Sqrt(1 - e2) / (cosine * Math.Sqrt(1 - (e2 * sine * sine))));
        var g = Math.CopySign(Math.Sqrt((d * d) - 1), sine);
        _h = (d + g) * Math.Pow(ellipsoid.FromPole(projection.Latitude), _b);
        _line = Math.SinCos(Math.Asin(sinAzimuth / d));
        _grid = double.SinCosPi(projection.GridAngle / 180);

        // Equation 9-36, in a form that keeps its digits where the central line runs due east.
        var east = Math.Atan2(g * sinAzimuth, d * Math.Abs(cosAzimuth));
        _longitude = projection.Longitude - (double.RadiansToDegrees(east) / _b);
        _origin = projection.Method == Method.HotineCentre ? _radius * Math.Atan2(g, Math.Abs(cosAzimuth)) : 0;
    }

    public Position Forward(Position degrees)
    {
        var (s, t) = Halves(_h / Math.Pow(_ellipsoid.FromPole(degrees.Y), _b));
        var (sine, cosine) = double.SinCosPi(_b * Math.IEEERemainder(degrees.X - _longitude, 360) / 180);
        var v = -_radius * Math.Atanh(((s * _line.Sin) - (sine * _line.Cos)) / t);
        var u = (_radius * Math.Atan2((s * _line.Cos) + (sine * _line.Sin), cosine)) - _origin;
        return new((v * _grid.Cos) + (u * _grid.Sin), (u * _grid.Cos) - (v * _grid.Sin));
    }

    public Position Reverse(Position metres)
    {
        var v = (metres.X * _grid.Cos) - (metres.Y * _grid.Sin);
        var u = (metres.Y * _grid.Cos) + (metres.X * _grid.Sin) + _origin;
        var (s, t) = Halves(Math.Exp(-v / _radius));
        var (sine, cosine) = Math.SinCos(u / _radius);
        var fromPole = Math.Pow(_h / Math.Exp(Math.Atanh(((sine * _line.Cos) + (s * _line.Sin)) / t)), 1 / _b);
        var west = Math.Atan2((s * _line.Cos) - (sine * _line.Sin), cosine) / _b;
        return new(
            _longitude - double.RadiansToDegrees(west),
            Projector.LatitudeAt(-fromPole, latitude => -_ellipsoid.FromPole(latitude))
        );
    }

    private static (double S, double T) Halves(double q) => ((q - (1 / q)) / 2, (q + (1 / q)) / 2);
}
