using Sampling.Engine.Analysis.Drawing;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Draw;

/// <summary>Decides how the minimum distance between the sites of a frame is measured.</summary>
internal static class SiteRuler
{
    // A map whose lengths are within this share of the truth is measured as it stands.
    private const double TrueEnough = 0.00125;
    private const int MostProbes = 200;

    // A great circle of the mean radius is longer than the ellipsoid's way by at most this factor.
    private const double SphereAllowance = 1.0057;

    public static Ruler Of(StudyRun run, double least)
    {
        var frame = run.Frame;
        var coordinates = frame.Coordinates
            ?? throw new InputException(
                "`minimum-distance` needs a frame with coordinates. Give `coordinates` under `frame`."
            );
        var stated = FormattableString.Invariant($"{least:0.######}");
        var system = coordinates.System;
        if (system is null && !coordinates.Geographic && run.Source.Geography?.Layer is null)
        {
            return new((EuclideanSpace)frame.Space, least, stated);
        }

        var sites = run.Source.Sites();
        var unit = system?.MetresPerUnit ?? double.NaN;
        if (coordinates.Geographic || system?.IsGeographic == true)
        {
            return new(OnGlobe(frame.Count, sites), least * SphereAllowance, $"{stated} m");
        }

        if (IsDistorted(system, frame.Count, sites))
        {
            return new(
                OnGlobe(frame.Count, site => system!.ToDegrees(sites(site))),
                least * SphereAllowance,
                $"{stated} m"
            );
        }

        if (system is not null && !(unit > 0))
        {
            run.Diagnostics.Warn(
                $"the unit of {system.Name} is not known, so `minimum-distance` is in that unit, whether or not it is the metre."
            );
        }

        var places = Columns(frame.Count, sites);
        var space = new EuclideanSpace([places.Numbers("x"), places.Numbers("y")]);
        return unit > 0 ? new(space, least / unit, $"{stated} m") : new(space, least, stated);
    }

    private static bool IsDistorted(ReferenceSystem? system, int count, Func<int, Position> sites) =>
        system is not null
        && Enumerable
            .Range(0, MostProbes)
            .Select(probe => system.ScaleAt(sites((int)((count - 1L) * probe / (MostProbes - 1)))))
            .Any(scale =>
                Math.Max(
                    Math.Abs(scale.Shortest - system.MetresPerUnit),
                    Math.Abs(scale.Longest - system.MetresPerUnit)
                )
                > TrueEnough * system.MetresPerUnit
            );

    private static EuclideanSpace OnGlobe(int count, Func<int, Position> degrees) =>
        EuclideanSpace.OnGlobe(Columns(count, degrees), "x", "y");

    private static Frame Columns(int count, Func<int, Position> sites)
    {
        Position[] places = [.. Enumerable.Range(0, count).Select(sites)];
        return new FrameBuilder(count)
            .Add("x", places.Select(place => place.X))
            .Add("y", places.Select(place => place.Y))
            .Build();
    }
}
