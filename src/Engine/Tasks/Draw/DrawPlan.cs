using System.Text.Json.Nodes;
using Sampling.Engine.Analysis.Drawing;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Draw;

/// <summary>One draw of a sample that may since have been enlarged.</summary>
/// <param name="Section">Its section.</param>
/// <param name="Seed">Its seed.</param>
/// <param name="Config">Its resolved section, for the record.</param>
internal sealed record DrawStage(DrawSection Section, long Seed, JsonNode Config);

/// <summary>All that decides a sample: its draw, after the draws that it extends.</summary>
/// <param name="Stages">The draws, from the first.</param>
internal sealed record DrawPlan(IReadOnlyList<DrawStage> Stages)
{
    private const string StateKey = "extends";

    // Two of the first draw's candidates for each site is the least that still makes a choice.
    private const double DensestExtension = 0.5;

    /// <summary>The run whose sample this plan is to enlarge, when it is about to be drawn.</summary>
    public EarlierRun? Earlier { get; private init; }

    public DrawSection Section => Stages[^1].Section;

    /// <summary>The plan of the config.</summary>
    public static DrawPlan Of(StudyRun run)
    {
        var section = run.Study.Get<DrawSection>()!;
        var present = new DrawStage(section, run.Seed, run.Study[DrawTask.TaskName]!.Json);
        if (section.Extends is not { } extends)
        {
            return new([present]);
        }

        var earlier = Places.At(extends.Place, () => new EarlierRun(run, extends.Value));
        return new([.. Of(earlier.Record, run).Stages, present]) { Earlier = earlier };
    }

    /// <summary>The plan of a recorded draw, under the rules of its day.</summary>
    public static DrawPlan Of(TaskRecord record, StudyRun run)
    {
        DrawStage Stage(long seed, JsonNode config)
        {
            var alone = record with { Config = new() { [DrawTask.TaskName] = config.DeepClone() } };
            var section = new RecordedStudy(alone, run.Study).Section<DrawSection>(DrawTask.TaskName)
                ?? throw new InputException(
                    "the design of the recorded sample cannot be built. Install the plugins that it was drawn with."
                );
            return new(section, seed, config);
        }

        var earlier = (record.State[StateKey] as JsonArray ?? []).Select(stage =>
            Stage((long)stage!["seed"]!, stage[DrawTask.TaskName]!)
        );
        return new([.. earlier, Stage(record.Seed, record.Config[DrawTask.TaskName]!)]);
    }

    /// <summary>Whether the units that a config's design draws from are other than the rows of its frame as they stand.</summary>
    public static bool ChangesFrame(StudyRun run) =>
        run.Source.Geography?.Extent is Extent.Area or Extent.Length
        || run.Study.Get<DrawSection>()?.Legacy is not null;

    /// <summary>Keeps the earlier draws in the record, so that an estimate does not need their folders.</summary>
    public void Remember(JsonObject state)
    {
        if (Stages.Count > 1)
        {
            state[StateKey] = new JsonArray([
                .. Stages
                    .SkipLast(1)
                    .Select(stage => new JsonObject
                    {
                        ["seed"] = stage.Seed,
                        [DrawTask.TaskName] = stage.Config.DeepClone(),
                    }),
            ]);
        }
    }

    /// <summary>The run on the frame that the design draws from. An enlarged sample keeps the first draw's candidates.</summary>
    public StudyRun OnFrame(StudyRun run)
    {
        run = run with { Source = run.Source.Origin };
        if (run.Source.Geography?.Extent is Extent.Area or Extent.Length)
        {
            return run with { Source = Candidates(run).Lay(Stages[0].Seed) };
        }

        if (Section.Legacy is not { } legacy)
        {
            return run;
        }

        var sites = new LegacyFile(run, legacy).Units();
        return run with
        {
            Source = run.Source.With([AddedColumn.Of(LegacyFile.Column, unit => sites.Contains(unit) ? 1 : 0)]),
        };
    }

    public CandidateFrame Candidates(StudyRun run) =>
        new(run with { Source = run.Source.Origin }, Stages[0].Section, Section.Legacy);

    /// <summary>The design with all that follows it.</summary>
    /// <param name="run">The run, on the frame that <see cref="OnFrame"/> gives.</param>
    /// <param name="kept">The sample to enlarge, or null if none is to be drawn.</param>
    public PreparedDesign Prepare(StudyRun run, Sample? kept = null) => Prepare(run, run.Model, kept);

    public PreparedDesign Prepare(StudyRun run, Superpopulation? model, Sample? kept)
    {
        var design = Prepare(run, run.DesignContext(null) with { Model = model }, Stages.Count - 1, kept);
        return run.Frame.Measures is { } measures ? design.Around(new PointSampler(design.Sampler, measures)) : design;
    }

    private static void RequireLegacy(StudyRun run, PreparedDesign design)
    {
        var marks = run.Frame.Numbers(LegacyFile.Column);
        var chances = design.Sampler.As<IInclusionProbabilities>()?.InclusionProbabilities;
        if (
            Enumerable
                .Range(0, marks.Length)
                .Any(unit => marks[unit] == 1 && !Separation.IsCertain(chances?[unit] ?? 0))
        )
        {
            throw new NotApplicableException(
                $"the design '{design.Design.Id}' does not take in the legacy sites. They need a spread design with no "
                    + "`legacy` of its own, and in a stratified sample enough units for each stratum's.",
                design.Design.Place
            );
        }
    }

    private PreparedDesign Prepare(StudyRun run, DesignContext common, int stage, Sample? kept)
    {
        var section = Stages[stage].Section;
        var marks = section.Legacy is { } legacy ? new LegacyMarks(LegacyFile.Column, legacy.Avoidance) : null;
        var context = common with { Size = section.N, Legacy = marks };
        var design = new PreparedDesign(section.Design, context);
        if (marks is not null)
        {
            RequireLegacy(run, design);
        }

        if (stage > 0)
        {
            var earlier = Prepare(run, common with { Diagnostics = IDiagnostics.None }, stage - 1, null).Sampler;
            design = design.Around(Places.At(Section.Extends?.Place, () => Extend(run, design.Sampler, earlier, kept)));
        }

        if (section.MinimumDistance is { } least)
        {
            design = design.Around(new SpacedSampler(design.Sampler, context, SiteRuler.Of(run, least)));
        }

        return design;
    }

    private static Extension Extend(StudyRun run, ISampler larger, ISampler earlier, Sample? kept)
    {
        var extension = new Extension(larger, earlier, kept, run.Frame);
        if (kept is not null)
        {
            EarlierRun.RequireProbabilities(kept, earlier.ExpectedCounts()!.Value, run.Frame);
        }

        if (
            run.Frame.Measures is not null
            && larger
                .ExpectedCounts()!
                .Value.Where((_, unit) => !Separation.IsCertain(earlier.ExpectedCounts()!.Value[unit]))
                .Max() > DensestExtension
        )
        {
            throw new NotApplicableException(
                "the earlier draw's candidate points are too few for so much larger a sample. Add fewer points, or draw afresh."
            );
        }

        return extension;
    }
}
