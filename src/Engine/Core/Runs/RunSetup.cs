using System.Globalization;
using System.Security.Cryptography;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Models;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Results;

namespace Sampling.Engine.Core.Runs;

/// <summary>Checks a study's config against its frame, and gathers what the first task is given.</summary>
/// <param name="study">The config.</param>
/// <param name="tasks">The tasks that are to run.</param>
/// <param name="options">How to run them.</param>
internal sealed class RunSetup(Study study, IReadOnlyList<StudyTask> tasks, RunOptions options)
{
    private readonly RunDiagnostics _diagnostics = new(options.OnWarning);
    private readonly InputLog _inputs = new(study.Folder);
    private readonly HashSet<string> _unknownColumns = [];
    private Action<List<Problem>>? _noteFaults;
    private Geography? _geography;

    private FrameSection? FrameSection =>
        options.Frame is null
            ? study.Get<SurveySection>()?.AsFrame() ?? study.Get<FrameSection>() ?? study.SoundPartOfFrame
            : null;

    /// <summary>The sections of the tasks, and of those that they depend on.</summary>
    private IEnumerable<string> TaskKeys =>
        tasks
            .SelectMany(task => new[] { task.Name, study.HasSurvey ? null : task.DependsOn })
            .OfType<string>()
            .Distinct();

    private IEnumerable<string> UsedKeys => [study.FrameKey, "model", .. TaskKeys];

    private IEnumerable<ColumnUse> Columns =>
        UsedKeys.SelectMany(study.Columns).Concat(study.Get<ModelSection>()?.MeanColumns ?? []);

    /// <summary>Opens the frame's file if it can, so that wrong column names come with the other mistakes.</summary>
    /// <exception cref="InputException">The config has mistakes.</exception>
    public ITable? CheckConfig()
    {
        var needed = options.Frame is null ? TaskKeys.Append(study.FrameKey) : TaskKeys;
        List<Problem> problems =
        [
            .. study.Problems,
            .. needed
                .Where(study.Lacks)
                .Select(key => new Problem($"the config needs a `{key}` section.", study.Place)),
        ];
        ITable? table = null;
        try
        {
            table = OpenFrame();
            problems.AddRange(UnknownColumns(table));
            problems.AddRange(UnsuitedToExtent());
        }
        catch (InputException error)
        {
            problems.AddRange(error.Problems);
        }

        return problems.Count == 0 ? table : throw new InputException([.. problems.Distinct().OrderBy(Line)]);
    }

    /// <summary>Reads the frame, and settles the seed and the model.</summary>
    /// <param name="table">What <see cref="CheckConfig"/> gave.</param>
    /// <param name="folder">The output folder, or null if nothing is to be written.</param>
    public StudyRun Start(ITable? table, string? folder)
    {
        var earlier = folder is null ? new() : Manifest.Read(folder);
        List<string> frameFiles = table is null
            ? []
            : [FrameSection!.Path!, .. table.Companions, .. _geography?.Files ?? []];
        frameFiles.ForEach(path => _inputs.Add(path));
        HashInputs("model");
        foreach (var warning in UsedKeys.SelectMany(key => study[key]?.Uses.Warnings ?? []))
        {
            _diagnostics.Warn(warning);
        }

        var source = options.Frame is { } given
            ? new(given)
            : Places.At(study[study.FrameKey]!.Place, () =>
                StudyFrame.Load(FrameSection!, table, Columns, _diagnostics, _noteFaults)
            );
        source = Places.At(study[study.FrameKey]?.Place, () => _geography?.Locate(source)) ?? source;
        if (_noteFaults is null)
        {
            CoordinateCheck.Run(source.Frame, _diagnostics);
        }

        return new()
        {
            Study = study,
            Source = source,
            Seed = options.Seed ?? study.Seed ?? MakeSeed(earlier),
            Options = options,
            Diagnostics = _diagnostics,
            Inputs = new(_inputs, frameFiles),
            Folder = folder,
            Earlier = earlier,
            Assumed = StartingModel(source.Frame, earlier),
        };
    }

    /// <summary>Goes as far as a config with mistakes allows, and notes those of the frame's file.</summary>
    /// <returns>The run to check tasks under, or null if the frame or the model is not sound enough for that.</returns>
    public StudyRun? StartInSpiteOf(Mistakes mistakes)
    {
        foreach (var key in UsedKeys)
        {
            study[key]?.Uses.Inputs.ForEach(input => mistakes.Try(() => _inputs.Add(input.FullPath, input.Place)));
        }

        ITable? table = null;
        if ((FrameSection is null && options.Frame is null) || !mistakes.Try(() => table = OpenFrame()))
        {
            return null;
        }

        mistakes.Add(UnknownColumns(table));
        _noteFaults = mistakes.Add;
        StudyRun? run = null;
        if (IsSound(study.FrameKey) && IsSound("model"))
        {
            mistakes.Try(() => run = Start(table, null));
        }
        else if (FrameSection is { } section)
        {
            var plain = new FrameSection(
                section.Path,
                section.Units,
                _unknownColumns.Contains(section.Id ?? "") ? null : section.Id
            );
            mistakes.Try(() => StudyFrame.Load(plain, table, Columns, note: _noteFaults));
        }

        return run;
    }

    /// <summary>Whether the sections that a task needs are there, and free of the mistakes found so far.</summary>
    public bool IsSound(StudyTask task) =>
        new[] { task.Name, study.HasSurvey ? null : task.DependsOn }
            .OfType<string>()
            .All(key => study[key] is not null && IsSound(key));

    /// <summary>Starts hashing the files that a section names, and refuses one that is missing.</summary>
    public void HashInputs(string key) =>
        study[key]?.Uses.Inputs.ForEach(input => _inputs.Add(input.FullPath, input.Place));

    private static int Line(Problem problem) =>
        int.TryParse(problem.Place?.Split(':')[^1], CultureInfo.InvariantCulture, out var line) ? line : int.MaxValue;

    private Geography? GeographyOf(ITable? table)
    {
        if (table is null)
        {
            return null;
        }

        var section =
            table.Layer is not null && IsOnFormerDraw()
                ? FrameSection! with
                {
                    Geometry = GeometryRule.AsStored,
                }
                : FrameSection!;
        return Geography.Of(section, table, study.Components, study.Folder, _diagnostics);
    }

    // A sample that was drawn before shapes were measured on the ground has the probabilities of its day.
    private bool IsOnFormerDraw() => EarlierRecord()?.Config["frame"] is { } frame && frame["geometry"] is null;

    private IEnumerable<Problem> UnsuitedToExtent()
    {
        if (_geography?.Extent is not (Extent.Area or Extent.Length))
        {
            return [];
        }

        return tasks
            .Where(task => !task.TakesExtent)
            .Select(task => task.Name)
            .Append("model")
            .Where(key => study[key] is not null)
            .Select(key => new Problem(
                $"`{key}` needs a list of units, and `extent: {_geography.Quantity}` has none. "
                    + "Give it a config of its own, with a raster or a grid of points as the frame.",
                study[key]!.Place
            ));
    }

    // A key that is not known may be the section, misspelt.
    private bool IsSound(string key) =>
        (study[key] is not null || study.Lacks(key))
        && !study.Columns(key).Any(use => _unknownColumns.Contains(use.Name));

    private ITable? OpenFrame()
    {
        if (FrameSection is not { Path: { } path } section)
        {
            return null;
        }

        var table = new TableSection(path, section.Format).Open(_diagnostics);
        table = EarlierReading.Of(study, EarlierRecord(), table, _diagnostics) ?? table;
        _geography = Places.At(study[study.FrameKey]?.Place, () => GeographyOf(table));
        return _geography?.Table ?? table;
    }

    /// <summary>The record of the task that this run goes on from, as <c>estimate</c> does from a draw; or null.</summary>
    private TaskRecord? EarlierRecord() =>
        tasks is [{ DependsOn: { } before } task]
        && !task.StandsInForEarlier(study)
        && options.OutputFolder is { } folder
            ? Manifest.Read(folder)[before]
            : null;

    private IEnumerable<Problem> UnknownColumns(ITable? table)
    {
        var names = FrameSection is { } section ? StudyFrame.Names(section, table) : options.Frame?.Columns;
        if (names is null)
        {
            return [];
        }

        var owner = $"the {study.FrameKey}";
        string Lacks(string column) =>
            table?.Columns.Contains(column, StringComparer.OrdinalIgnoreCase) == true
                ? new ColumnNames(table.Columns).Lacks(owner, column)
                : new ColumnNames(names).Lacks(owner, column);
        var unknown = Columns
            .Where(use => _geography?.AddedNames.Contains(use.Name, StringComparer.OrdinalIgnoreCase) != true)
            .Where(use => !names.Contains(use.Name, StringComparer.OrdinalIgnoreCase))
            .ToList();
        _unknownColumns.UnionWith(unknown.Select(use => use.Name));
        return unknown.Select(use => new Problem(Lacks(use.Name), use.Place));
    }

    private AssumedModel? StartingModel(Frame frame, Manifest earlier)
    {
        var stated = study["model"] is { } model
            ? new AssumedModel((ModelSection)model.Value, model.Json, frame)
            : null;
        if (study.ModelFitter is { } fitter)
        {
            return tasks.Contains(fitter) ? stated : EarlierFit(fitter.Name, frame, earlier) ?? stated;
        }

        // A faulty model is refused even by a design that does not use it.
        ValidateCorrelation(stated);
        return stated;
    }

    private static void ValidateCorrelation(AssumedModel? model) => GC.KeepAlive(model?.Population.Correlation);

    // A task run alone must see the model that it would have seen in a whole run, or be told that it does not.
    private AssumedModel? EarlierFit(string fit, Frame frame, Manifest earlier)
    {
        if (earlier[fit] is { Model: not null } record && record.Inputs.All(IsUnchanged))
        {
            var recorded = new RecordedStudy(record, study);
            string[] keys = ["frame", "model", fit];
            if (!keys.SelectMany(recorded.Changes).Any())
            {
                options.OnNote?.Invoke($"Using the model that `{fit}` found earlier.");
                return recorded.Model(frame);
            }
        }

        _diagnostics.Warn(
            $"the output folder holds no `{fit}` of this config, so no fitted model is used. "
                + $"Run `{fit}` first, or `run`, to use one."
        );
        return null;
    }

    private bool IsUnchanged(KeyValuePair<string, string> input)
    {
        var path = Path.GetFullPath(input.Key, study.Folder);
        return File.Exists(path) && _inputs.Hash(path) == input.Value;
    }

    private long MakeSeed(Manifest earlier)
    {
        // Nothing is drawn from a survey but replicates, and those should be the same each time.
        if (study.HasSurvey)
        {
            return 1;
        }

        if (tasks is [{ DependsOn: { } before }] && earlier[before] is { } record)
        {
            return record.Seed;
        }

        var seed = RandomNumberGenerator.GetInt32(1, int.MaxValue);
        if (options.OutputFolder is not null)
        {
            options.OnNote?.Invoke(
                $"No seed was given, so the seed is {seed}. Add `seed: {seed}` to the config to repeat this run."
            );
        }

        return seed;
    }
}
