using System.Diagnostics;
using System.Globalization;
using System.Security.Cryptography;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Models;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Results;

namespace Sampling.Engine.Core.Runs;

/// <summary>One pass of a study: config, then frame, then tasks, then files.</summary>
internal sealed class Execution(Study study, RunOptions options, ComponentRegistry registry, string? configPath)
{
    private readonly RunDiagnostics _diagnostics = new(options.OnWarning);
    private readonly InputLog _inputs = new(study.Folder);
    private readonly List<StudyTask> _tasks =
    [
        .. StudyTask.All.Where(task =>
            options.Task is null ? study.Given.Contains(task.Name) : task.Name == options.Task
        ),
    ];

    private IEnumerable<ColumnUse> Columns =>
        _tasks
            .SelectMany(task => new[] { task.Name, task.DependsOn })
            .Prepend("model")
            .Prepend("frame")
            .OfType<string>()
            .Distinct()
            .SelectMany(study.Columns)
            .Concat(study.Get<ModelSection>()?.MeanColumns ?? []);

    public string Validate()
    {
        var run = Start(CheckConfig(), null);
        var problems = new List<Problem>();
        foreach (var task in _tasks)
        {
            try
            {
                Enter(task, () => task.Check(run));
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

        return $"The config is valid: {Rounding.Count(run.Frame.Count)} units, and {(_tasks.Count == 0 ? "no tasks" : $"the tasks {string.Join(", ", _tasks.Select(task => task.Name))}")}.";
    }

    public RunResult Run()
    {
        if (_tasks.Count == 0 && study.Problems.Count == 0)
        {
            throw new InputException(
                $"there is no task to run. Add one of {string.Join(", ", StudyTask.All.Select(task => $"`{task.Name}`"))}.",
                study.Place
            );
        }

        var clock = Stopwatch.StartNew();
        var table = CheckConfig();
        using var folder = options.OutputFolder is null ? null : new OutputFolder(options.OutputFolder);
        var run = Start(table, folder);
        var (config, readSeconds) = (study.Resolved(run.Seed), clock.Elapsed.TotalSeconds);
        var inputs = study
            .Inputs.Select(input => input.FullPath)
            .Concat(run.FrameFiles)
            .Append(configPath)
            .OfType<string>();
        var ledger = folder is null ? null : new Ledger(folder, run.Earlier, [.. inputs], options.Force);
        var results = new List<TaskResult>();
        try
        {
            foreach (var task in _tasks)
            {
                options.Cancellation.ThrowIfCancellationRequested();
                var result = new TaskResult(task.Name);
                run.ExtraInputs.Clear();
                clock.Restart();
                Enter(task, () => task.Run(run, result));
                var seconds = clock.Elapsed.TotalSeconds;
                var outputs = ledger?.Stage(result);
                (var warnings, var figures) = _diagnostics.Take();
                result.Warnings = warnings;
                ledger?.Add(
                    new()
                    {
                        Name = task.Name,
                        Seed = run.Seed,
                        Config = config,
                        Folder = FilePaths.Portable(folder!.Path, run.Study.Folder),
                        AbsoluteFolder = run.Study.Folder,
                        Inputs = run.InputHashes("model", task.DependsOn, task.Name),
                        Outputs = outputs!,
                        Plugins = run
                            .Registry.Plugins.Where(plugin => plugin.IsLoaded)
                            .ToDictionary(plugin => plugin.Name, plugin => plugin.Version!.ToString()),
                        Model = run.ResolvedModel,
                        State = result.State,
                        Diagnostics = figures,
                        Warnings = result.Warnings,
                        ReadSeconds = readSeconds,
                        Seconds = seconds,
                    },
                    result
                );
                results.Add(result);
            }
        }
        finally
        {
            // A sample that has been drawn is kept even if a later task fails.
            ledger?.Commit();
            results.ForEach(result => options.OnResult?.Invoke(result));
        }

        return new(run.Seed, results, folder?.Path);
    }

    private void Enter(StudyTask task, Action work) => Places.At(study[task.Name]!.Place, () =>
        {
            study[task.Name]!.Uses.Inputs.ForEach(input => _inputs.Add(input.FullPath, input.Place));
            work();
        });

    // Opens the frame's file if it can, so that wrong column names are reported together with the other mistakes.
    private ITable? CheckConfig()
    {
        var problems = new List<Problem>(study.Problems);
        var needed = _tasks
            .SelectMany(task => new[] { task.Name, task.DependsOn })
            .Append(options.Frame is null ? "frame" : null)
            .OfType<string>()
            .Distinct();
        problems.AddRange(
            needed
                .Except(study.Given)
                .Where(key =>
                    !problems.Exists(problem =>
                        problem.Message.EndsWith($"Did you mean '{key}'?", StringComparison.Ordinal)
                    )
                )
                .Select(key => new Problem($"the config needs a `{key}` section.", study.Place))
        );
        ITable? table = null;
        try
        {
            var section = options.Frame is null ? study.Get<FrameSection>() : null;
            table = section?.Path is null ? null : new TableSection(section.Path, section.Format).Open(_diagnostics);
            if ((options.Frame?.Columns ?? (section is null ? null : StudyFrame.Names(section, table))) is { } names)
            {
                problems.AddRange(
                    Columns
                        .Where(use => !names.Contains(use.Name, StringComparer.OrdinalIgnoreCase))
                        .Select(use => new Problem(
                            $"the frame has no column '{use.Name}'. {Spelling.Suggest(use.Name, names)}",
                            use.Place
                        ))
                );
            }
        }
        catch (InputException error)
        {
            problems.AddRange(error.Problems);
        }

        return problems.Count == 0 ? table : throw new InputException([.. problems.Distinct().OrderBy(Line)]);

        static int Line(Problem problem) =>
            int.TryParse(problem.Place?.Split(':')[^1], CultureInfo.InvariantCulture, out var line)
                ? line
                : int.MaxValue;
    }

    private StudyRun Start(ITable? table, OutputFolder? folder)
    {
        var earlier = folder is null ? new() : Manifest.Read(folder.Path);
        var section = study.Get<FrameSection>();
        List<string> files = table is null ? [] : [section!.Path!, .. table.Companions];
        files.ForEach(path => _inputs.Add(path));
        study["model"]?.Uses.Inputs.ForEach(input => _inputs.Add(input.FullPath, input.Place));
        var source = options.Frame is null
            ? Places.At(study["frame"]!.Place, () => StudyFrame.Load(section!, table, Columns))
            : new(options.Frame);
        CoordinateCheck.Run(source.Frame, _diagnostics);
        var run = new StudyRun
        {
            Study = study,
            Source = source,
            Seed = options.Seed ?? study.Seed ?? MakeSeed(earlier),
            Options = options,
            Registry = registry,
            Diagnostics = _diagnostics,
            Inputs = _inputs,
            FrameFiles = files,
            Folder = folder?.Path,
            Earlier = earlier,
        };
        if (study["model"] is { } model)
        {
            run.UseModel((ModelSection)model.Value, model.Json);
        }

        UseEarlierFit(run);

        // A faulty model is refused even by a design that does not use it, unless a fit is to complete it.
        _ = StudyTask.All.Any(task => task.ReplacesModel && study[task.Name] is not null)
            ? null
            : run.Model?.Correlation;
        return run;
    }

    // A task run alone must see the model that it would have seen in a whole run, or be told that it does not.
    private void UseEarlierFit(StudyRun run)
    {
        if (
            StudyTask.All.FirstOrDefault(task =>
                task.ReplacesModel && study[task.Name] is not null && !_tasks.Contains(task)
            )
            is not { } fit
        )
        {
            return;
        }

        if (
            run.Earlier[fit.Name] is { Model: not null } record
            && new[] { "frame", "model", fit.Name }.All(key =>
                !JsonChanges.Between(key, record.Config[key], study[key]?.Json).Any()
            )
            && record.Inputs.All(input =>
                Path.GetFullPath(input.Key, study.Folder) is var path
                && File.Exists(path)
                && _inputs.Hashes([path]).ContainsValue(input.Value)
            )
        )
        {
            run.UseModel(Node.From(record.Model, Manifest.FileName));
            options.OnNote?.Invoke($"Using the model that `{fit.Name}` found earlier.");
        }
        else
        {
            _diagnostics.Warn(
                $"the output folder holds no `{fit.Name}` of this config, so no fitted model is used. Run `{fit.Name}` first, or `run`, to use one."
            );
        }
    }

    private long MakeSeed(Manifest earlier)
    {
        if (_tasks is [{ DependsOn: { } before }] && earlier[before] is { } record)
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
