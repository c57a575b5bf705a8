using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Draw;

/// <summary>The report's map: the frame's outline, its strata, the sample and the reserves.</summary>
internal sealed class MapFigure
{
    public const double MetresPerDegree = EuclideanSpace.EarthRadius * Math.PI / 180;

    // More than these cannot be told apart by their colours and shapes.
    private const int MostStrata = 14;

    private readonly StudyRun _run;
    private readonly DrawnSample _drawn;
    private readonly Coordinates _coordinates;
    private readonly Func<int, Position> _sites;
    private readonly int[] _backdrop;

    // Where longitudes are shown within half a turn of, so that a frame across the date line stays in one piece.
    private readonly double? _middle;

    public MapFigure(StudyRun run, DrawnSample drawn)
    {
        (_run, _drawn) = (run, drawn);
        _coordinates = run.Frame.Coordinates!;
        _sites = run.Source.Sites();
        var thinned = Series.Thinned("", SeriesStyle.Backdrop, run.Frame.Count, unit => new(unit, 0)).Marks;
        _backdrop = new int[thinned.Count];
        for (var place = 0; place < _backdrop.Length; place++)
        {
            _backdrop[place] = (int)thinned[place].X;
        }

        _middle = _coordinates.Geographic ? MiddleAcrossDateLine() : null;
    }

    public FigureBlock Draw()
    {
        var (east, north) = (_coordinates.Columns[0], _coordinates.Columns[1]);
        var outline = _run.Source.Geography?.Layer?.Outline();
        var centre = Centre();
        Series[] series =
        [
            .. Outline(outline),
            .. Sites(showsFrame: outline is not { IsComplete: true, Paths.Count: > 0 }),
            .. Reserves(),
        ];
        var figure = new FigureBlock("The frame and the sample", east, north, series)
        {
            EqualScale = true,
            MetresPerUnit = MetresPerUnit(centre),
            Caption = _coordinates.System is { } system ? $"Coordinates are in {system.Name}." : null,
        };
        return _coordinates.Geographic
            ? figure with
            {
                XLabel = $"{east} (degrees east)",
                YLabel = $"{north} (degrees north)",
                XUnitLength = Math.Max(0.1, double.CosPi(centre.Y / 180)),
            }
            : figure;
    }

    private double? MiddleAcrossDateLine()
    {
        var east = _backdrop.Select(unit => _sites(unit).X).Where(double.IsFinite).ToList();
        var wrapped = east.ConvertAll(value => east[0] + Math.IEEERemainder(value - east[0], 360));
        var isNarrowerWrapped = east.Count > 0 && wrapped.Max() - wrapped.Min() < east.Max() - east.Min() - 1;
        return isNarrowerWrapped ? (wrapped.Max() + wrapped.Min()) / 2 : null;
    }

    private Position Centre()
    {
        var (count, east, south, north) = (0, 0.0, double.PositiveInfinity, double.NegativeInfinity);
        foreach (var unit in _backdrop)
        {
            if (_sites(unit) is { IsKnown: true } place)
            {
                count++;
                east += place.X;
                (south, north) = (Math.Min(south, place.Y), Math.Max(north, place.Y));
            }
        }

        return count == 0 ? default : new(east / count, (south + north) / 2);
    }

    // NaN stands for a unit whose length is not known.
    private double MetresPerUnit(Position centre)
    {
        if (_coordinates.Geographic)
        {
            return MetresPerDegree;
        }

        if (_coordinates.System is not { IsGeographic: false } system)
        {
            return double.NaN;
        }

        return system.ScaleAt(centre).Area is > 0 and var area ? Math.Sqrt(area) : system.MetresPerUnit;
    }

    private Mark Mark(Position place) =>
        new(_middle is { } middle ? middle + Math.IEEERemainder(place.X - middle, 360) : place.X, place.Y);

    private Series Points(string name, SeriesStyle style, IReadOnlyList<int> units) =>
        Series.Thinned(name, style, units.Count, row => Mark(_sites(units[row])));

    private Series[] Outline(Outline? outline)
    {
        if (outline is not { Paths.Count: > 0 })
        {
            return [];
        }

        List<Mark> marks = [];
        foreach (var path in outline.Paths)
        {
            for (var place = 0; place <= path.Count; place++)
            {
                marks.Add(Mark(place < path.Count ? path[place] : Position.Unknown));
            }
        }

        return [new(outline.IsComplete ? "Outline" : "Some of the shapes", SeriesStyle.Outline, marks)];
    }

    private IEnumerable<Series> Sites(bool showsFrame)
    {
        var units = _drawn.Sample.Units;
        var strata = _drawn.Design.Sampler.As<IStrata>();
        var labels = strata is null
            ? []
            : units.Concat(_backdrop).Select(strata.StratumOf).Distinct().Order(StringComparer.Ordinal).ToList();
        if (labels.Count is >= 2 and <= MostStrata)
        {
            List<int> Within(IEnumerable<int> some, string label) =>
                [.. some.Where(unit => strata!.StratumOf(unit) == label)];
            return labels.SelectMany(label =>
                new[]
                {
                    Points("", SeriesStyle.Tint, Within(_backdrop, label)),
                    Points(label, SeriesStyle.Points, Within(units, label)),
                }
            );
        }

        var sample = Points("Sample", SeriesStyle.Points, units);
        if (_run.Frame.Measures is not null)
        {
            return showsFrame ? [Points("Frame", SeriesStyle.Backdrop, _backdrop), sample] : [sample];
        }

        var isRaster = _run.Source.Geography?.Layer is IRaster;
        return isRaster
            ? [sample]
            : [Series.Thinned("Frame", SeriesStyle.Backdrop, _run.Frame.Count, unit => Mark(_sites(unit))), sample];
    }

    private Series[] Reserves() =>
        _drawn.Sample.Reserve.IsEmpty ? [] : [Points("Reserve", SeriesStyle.Hollow, _drawn.Sample.Reserve)];
}
