using System.CommandLine;
using Sampling.Engine;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Outputs;

namespace Sampling.Host;

/// <summary><c>run</c>, or one task alone.</summary>
internal class StudyCommand : Command
{
    private readonly string? _task;
    private readonly Option<string> _out = new("--out")
    {
        Description = "The folder for the results. By default out/NAME beside the config.",
        HelpName = "DIR",
    };
    private readonly Option<long?> _seed = new("--seed")
    {
        Description = "A seed in place of the config's.",
        HelpName = "N",
    };
    private readonly Option<string[]> _set = new("--set")
    {
        Description = "Change the config, as in --set draw.n=80. May be repeated.",
        HelpName = "KEY=VALUE",
    };
    private readonly Option<int?> _threads = ThreadsOption();
    private readonly Option<bool> _force = new("--force")
    {
        Description = "Replace a different sample in the output folder.",
    };

    public StudyCommand(Session session, string name, string summary, string? task)
        : base(name, summary)
    {
        (Session, _task) = (session, task);
        Add(Config);
        Array.ForEach<Option>([_out, _seed, _set, _threads, _force], Add);
        SetAction(parsed =>
            Execute(parsed, new(session.Tasks(parsed)), parsed.GetRequiredValue(Config), ReadOptions(parsed))
        );
    }

    protected Session Session { get; }

    protected Argument<string> Config { get; } = new("CONFIG") { Description = "The study's YAML or JSON file." };

    public static Option<int?> ThreadsOption() =>
        new("--threads") { Description = "The most threads to use. No result depends on it.", HelpName = "N" };

    public static int Threads(int? given) =>
        (given ?? Environment.ProcessorCount) is >= 1 and <= 4096 and var threads
            ? threads
            : throw new InputException("--threads must be from 1 to 4096.");

    protected virtual int Execute(ParseResult parsed, StudyRunner runner, string config, RunOptions options)
    {
        var result = runner.Run(config, options);
        Session.Terminal.Line(
            $"Results are in {FilePaths.Shown(result.OutputFolder!)}: "
                + $"{string.Join(", ", result.Tasks.SelectMany(task => task.Files).Select(file => file.Name).Append(Manifest.ReportName))}"
        );
        return ExitCodes.Done;
    }

    private RunOptions ReadOptions(ParseResult parsed) =>
        new()
        {
            Task = _task,
            OutputFolder = parsed.GetValue(_out) is not ""
                ? parsed.GetValue(_out)
                : throw new InputException("--out needs the name of a folder."),
            Seed = parsed.GetValue(_seed),
            Settings = parsed.GetValue(_set) ?? [],
            Threads = Threads(parsed.GetValue(_threads)),
            Force = parsed.GetValue(_force),
            Cancellation = Session.Terminal.Cancellation,
            OnWarning = Session.Terminal.Warn,
            OnNote = Session.Terminal.Note,
            OnProgress = Session.Terminal.Progress,
            OnResult = Session.Terminal.Show,
        };
}

internal sealed class ValidateCommand(Session session)
    : StudyCommand(session, "validate", "Check a config and its data, and write nothing.", task: null)
{
    protected override int Execute(ParseResult parsed, StudyRunner runner, string config, RunOptions options)
    {
        Session.Terminal.Line(runner.Validate(config, options));
        return ExitCodes.Done;
    }
}
