using System.Diagnostics;
using System.Text.Json.Nodes;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Outputs;

namespace Sampling.Engine.Core.Runs;

/// <summary>One pass of a study: config, then frame, then tasks, then files.</summary>
internal sealed class Execution
{
    private readonly Study _study;
    private readonly RunOptions _options;
    private readonly List<StudyTask> _tasks;
    private readonly RunSetup _setup;

    public Execution(Study study, RunOptions options)
    {
        _study = study;
        _options = options;
        _tasks = options.Task is null
            ? WholeStudy(study)
            : [.. study.Tasks.All.Where(task => task.Name == options.Task)];
        _setup = new(study, _tasks, options);
    }

    /// <summary>Checks the config and its data.</summary>
    /// <returns>A sentence on what was found.</returns>
    public string Validate()
    {
        var run = Mistakes.WithOthers(() => _setup.Start(_setup.CheckConfig(), null), SearchAll);
        run = run with { IsValidating = true };
        var problems = new List<Problem>();
        foreach (var task in _tasks)
        {
            try
            {
                Enter(task, () => run = task.Check(Restored(task, run)));
            }
            catch (InputException error)
            {
                problems.AddRange(error.Problems);
            }
        }

        if (problems.Count > 0)
        {
            throw new InputException([.. problems.Distinct()]);
        }

        var tasks = _tasks.Count == 0 ? "no tasks" : $"the tasks {string.Join(", ", _tasks.Select(task => task.Name))}";
        return $"The config is valid: {Rounding.Count(run.Frame.Count)} units, and {tasks}.";
    }

    /// <param name="configPath">The config's own file, which no output may overwrite.</param>
    public RunResult Run(string? configPath = null)
    {
        RequireTasks();
        var clock = Stopwatch.StartNew();
        var table = Mistakes.WithOthers(_setup.CheckConfig, SearchAll);
        using var folder = _options.OutputFolder is null ? null : new OutputFolder(_options.OutputFolder);
        var run = Mistakes.WithOthers(() => _setup.Start(table, folder?.Path), SearchAll);
        var config = _study.Resolved(run.Seed);
        var reading = clock.Elapsed;
        var ledger = folder is null
            ? null
            : new Ledger(folder, run.Earlier, _study.Tasks, InputFiles(run, configPath), _options.Force);
        var results = new List<TaskResult>();
        try
        {
            foreach (var task in _tasks)
            {
                _options.Cancellation.ThrowIfCancellationRequested();
                var result = new TaskResult(task.Name) { Heading = task.Heading };
                clock.Restart();
                Enter(task, () => run = Restored(task, run));
                RunTask(task, run, result);
                var working = clock.Elapsed;

                // Files are written first, since writing them may warn.
                var outputs = ledger?.Stage(result);
                (result.Warnings, var figures) = run.Diagnostics.Take();
                run = run.After(result);
                ledger?.Add(
                    Record(task, run, config, outputs!) with
                    {
                        State = result.State,
                        Diagnostics = figures,
                        Warnings = result.Warnings,
                        ReadSeconds = reading.TotalSeconds,
                        Seconds = working.TotalSeconds,
                    },
                    result
                );
                results.Add(result);
                run = run with { Inputs = run.Inputs.ForNextTask() };
            }
        }
        finally
        {
            // A sample that has been drawn is kept even if a later task fails.
            ledger?.Commit();
            results.ForEach(result => _options.OnResult?.Invoke(result));
        }

        return new(run.Seed, results, folder?.Path);
    }

    private static List<StudyTask> WholeStudy(Study study)
    {
        List<StudyTask> given = [.. study.Tasks.All.Where(task => study.Given.Contains(task.Name))];
        var needless = given.Where(task => task.StandsInForEarlier(study)).Select(task => task.DependsOn).ToList();
        return given.FindAll(task => !needless.Contains(task.Name));
    }

    private StudyRun Restored(StudyTask task, StudyRun run) =>
        task.DependsOn is { } name && _study[name] is not null && run.Source == run.Source.Origin
            ? _study.Tasks[name]!.Restore(run)
            : run;

    private void RunTask(StudyTask task, StudyRun run, TaskResult result) =>
        Mistakes.WithOthers(
            () =>
            {
                Enter(task, () => task.Run(run, result));
                return result;
            },
            mistakes => CheckTasks(task.ReplacesModel ? [] : _tasks[(_tasks.IndexOf(task) + 1)..], run, mistakes)
        );

    // The frame is read as far as it can be, and the tasks whose sections are sound are checked against it.
    private void SearchAll(Mistakes mistakes)
    {
        var setup = new RunSetup(_study, _tasks, _options with { OnWarning = null, OnNote = null });
        if (setup.StartInSpiteOf(mistakes) is { } run)
        {
            CheckTasks(
                _tasks.TakeWhile(task => !task.ReplacesModel || setup.IsSound(task)).Where(setup.IsSound),
                run,
                mistakes
            );
        }
    }

    private void CheckTasks(IEnumerable<StudyTask> tasks, StudyRun run, Mistakes mistakes)
    {
        foreach (var task in tasks)
        {
            // Later tasks may need the model that this one would have found.
            if (!mistakes.Try(() => Enter(task, () => run = task.Check(run))) && task.ReplacesModel)
            {
                return;
            }
        }
    }

    private void RequireTasks()
    {
        if (_tasks.Count == 0 && _study.Problems.Count == 0)
        {
            var known = string.Join(", ", _study.Tasks.All.Select(task => $"`{task.Name}`"));
            throw new InputException($"there is no task to run. Add one of {known}.", _study.Place);
        }
    }

    private List<string> InputFiles(StudyRun run, string? configPath) =>
        [
            .. _study
                .Inputs.Select(input => input.FullPath)
                .Concat(run.Inputs.FrameFiles)
                .Append(configPath)
                .OfType<string>(),
        ];

    private void Enter(StudyTask task, Action work) => Places.At(_study[task.Name]!.Place, () =>
        {
            _setup.HashInputs(task.Name);
            work();
        });

    // A repeated task keeps the terms of its first record, so that a later task finds the folder as it did then.
    private TaskRecord Record(StudyTask task, StudyRun run, JsonObject config, Dictionary<string, string> outputs) =>
        new()
        {
            Name = task.Name,
            Seed = run.Seed,
            Config = _study.Repeats?.Config ?? config,
            Folder = FilePaths.Portable(run.Folder!, _study.Folder),
            AbsoluteFolder = _study.Folder,
            Inputs = run.InputHashes("model", task.DependsOn, task.Name),
            Outputs = outputs,
            Plugins = _study.Repeats?.Plugins ?? run.Registry.LoadedVersions(),
            PluginHashes = _study.Repeats?.PluginHashes ?? run.Registry.LoadedHashes(),
            Defaults = _study.Repeats?.Defaults ?? run.Components.CorrectedDefaults,
            Model = _study.Repeats?.Model ?? run.ResolvedModel,
        };
}
