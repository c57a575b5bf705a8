using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Draw;

/// <summary>Turns an area or a length into a frame of candidate points that is fine enough for a design.</summary>
/// <remarks>
/// The design is tried on the candidates, and a class in which it takes too large a share of them gets more. So a small
/// stratum or a dense polygon is as finely divided as the rest, whatever the design does to favour it.
/// </remarks>
internal sealed class CandidateFrame
{
    private const int ForEachSite = 100;
    private const int Fewest = 2000;

    // For a column that varies within a feature, whose strata and totals are known only as well as the points tell.
    private const int FewestForSurfaces = 100_000;
    private const int UsualMost = 2_000_000;
    private const int Most = 40_000_000;
    private const int MostRounds = 6;
    private const int SizeWhenUnstated = 200;

    private readonly StudyRun _run;
    private readonly DrawSection _section;
    private readonly Candidates _candidates;
    private readonly List<Candidate> _legacy;
    private readonly int _forEachSite;
    private readonly int[] _firstCounts;

    /// <param name="run">The run, on the frame of features.</param>
    /// <param name="section">The draw.</param>
    /// <param name="legacy">The legacy sites, if any.</param>
    public CandidateFrame(StudyRun run, DrawSection section, LegacySection? legacy)
    {
        (_run, _section) = (run, section);
        var geography = run.Source.Geography!;
        var uses = section.Design.Columns.ToLookup(use =>
            geography.AddedNames.Contains(use.Name, StringComparer.OrdinalIgnoreCase)
        );
        var ofFeatures = uses[false].Where(use => run.Frame.Has(use.Name)).ToLookup(use => use.AsText, use => use.Name);
        _candidates = new(run.Source, ofFeatures[true].Distinct(), ofFeatures[false].Distinct());
        var total = _candidates.Totals.Sum();
        if (!(total > 0))
        {
            throw new InputException(
                $"the frame's shapes have no {geography.Quantity} to sample.",
                run.Study["frame"]!.Place
            );
        }

        // A legacy site stands for one square metre or metre, or in a very small population for a millionth of it.
        _legacy = legacy is null ? [] : new LegacyFile(run, legacy).Points(Math.Min(1, total * 1e-6));
        var size = section.N ?? SizeWhenUnstated;
        _forEachSite = Math.Clamp(UsualMost / size, 10, ForEachSite);
        var wanted = Math.Max((double)size * _forEachSite, uses[true].Any() ? FewestForSurfaces : Fewest);
        var least = Math.Max(1, Math.Min(size + 1, wanted / _candidates.Totals.Length / 4));
        _firstCounts =
        [
            .. _candidates.Totals.Select(part =>
                part > 0 ? (int)Math.Max(least, Math.Round(wanted * part / total)) : 0
            ),
        ];
    }

    /// <param name="seed">The seed of the draw.</param>
    /// <param name="index">The number of the sample, from 0, where there are several.</param>
    public StudyFrame Lay(long seed, long index = 0)
    {
        int[] counts = [.. _firstCounts];
        for (var round = 0; round < MostRounds && counts.Sum(count => (long)count) <= Most; round++)
        {
            var points = _candidates.Lay(counts, new(seed, "candidates", index));
            var frame = FrameOf(points);
            if (!Refine(counts, points, Chances(frame)))
            {
                return frame;
            }
        }

        throw new NotApplicableException(
            $"the design '{_section.Design.Id}' cannot draw this many points from an {Noun}: however finely that is "
                + "divided, the design takes a large share of some part. Give `n`, and for legacy sites a file under "
                + "`draw.legacy` rather than a column of the features.",
            _section.Design.Place
        );
    }

    private string Noun => _run.Source.Geography!.Extent == Extent.Area ? "area" : "extent of lines";

    private StudyFrame FrameOf(List<Candidate> points)
    {
        var frame = PointColumns.FrameOf(_run.Source, [.. points, .. _legacy]);
        return _legacy.Count == 0
            ? frame
            : frame.With([AddedColumn.Of(LegacyFile.Column, unit => unit >= points.Count ? 1 : 0)]);
    }

    private ImmutableArray<double> Chances(StudyFrame frame)
    {
        var context = (_run with { Source = frame }).DesignContext(_section.N) with { Diagnostics = IDiagnostics.None };
        return new PreparedDesign(_section.Design, context).Sampler.ExpectedCounts()
            ?? throw new NotApplicableException(
                $"the design '{_section.Design.Id}' is purposive, and points in an {Noun} need one with inclusion probabilities.",
                _section.Design.Place
            );
    }

    /// <summary>Raises the counts of the classes that are too coarse. False if none is.</summary>
    private bool Refine(int[] counts, List<Candidate> points, ImmutableArray<double> chances)
    {
        var greatest = new double[counts.Length];
        for (var unit = 0; unit < points.Count; unit++)
        {
            var number = _candidates.ClassOf(points[unit].Feature);
            greatest[number] = Math.Max(greatest[number], chances[unit]);
        }

        var coarse = Enumerable.Range(0, counts.Length).Where(number => greatest[number] * _forEachSite > 3).ToList();
        coarse.ForEach(number =>
            counts[number] = (int)Math.Min(Most, Math.Ceiling(counts[number] * greatest[number] * _forEachSite))
        );
        return coarse.Count > 0;
    }
}
