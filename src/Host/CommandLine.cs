using System.CommandLine;
using System.CommandLine.Help;
using Sampling.Engine;
using Sampling.Engine.Core.Runs;
using Sampling.Engine.Tasks.Compare;

namespace Sampling.Host;

internal static class ExitCodes
{
    public const int Done = 0,
        Failed = 1,
        BadInput = 2,
        Stopped = 130;
}

/// <summary>The <c>sampling</c> command: its subcommands, and the exit code for each way of ending.</summary>
internal static class CommandLine
{
    public static int Run(string[] args, Terminal terminal)
    {
        var session = new Session(terminal);
        try
        {
            var parsed = Parse(args is [] ? ["--help"] : args, session);
            if (parsed.Errors.Count > 0)
            {
                throw new InputException(Mistakes(parsed));
            }

            return parsed.Invoke(
                new()
                {
                    Output = terminal.Out,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
        }
        catch (Exception error)
        {
            session.ShowPluginWarnings(except: error.Message);
            return Report(error, terminal);
        }
        finally
        {
            session.ShowPluginWarnings();
        }
    }

    // Plugins may add commands, but where they are is itself an argument. So they are looked for only if the line
    // names none of our own commands.
    private static ParseResult Parse(string[] args, Session session)
    {
        // An argument that starts with @ is a name like any other.
        var rules = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var root = new RootCommand(
            "Draws samples from finite populations whose units are correlated, and estimates from them."
        )
        {
            session.Plugins,
        };
        foreach (var command in Commands(session, args[0]))
        {
            root.Add(command);
        }

        var parsed = root.Parse(args, rules);
        if (
            parsed.CommandResult.Command != root
            || args is ["--version"]
            || parsed.GetResult(session.Plugins)?.Errors.Any() == true
        )
        {
            return parsed;
        }

        var position = 1 + session.OwnTasks.Count;
        foreach (var task in session.Tasks(parsed).All.Except(session.OwnTasks))
        {
            if (root.Subcommands.All(command => command.Name != task.Name))
            {
                var summary = parsed.Action is HelpAction ? task.Summary : "";
                root.Subcommands.Insert(position++, new StudyCommand(session, task.Name, summary, task.Name));
            }
        }

        return root.Parse(args, rules);
    }

    // A line that starts with `run` has no use for the others, and building them would delay a small study.
    private static IEnumerable<Command> Commands(Session session, string first)
    {
        var run = new StudyCommand(session, "run", "Run every task in the config.", task: null);
        return first == run.Name ? [run] : [run, .. OtherCommands(session)];
    }

    private static IEnumerable<Command> OtherCommands(Session session) =>
        [
            .. session.OwnTasks.Select(task => CommandOf(task, session)),
            new Comparison.MergeCommand(session),
            new Comparison.WorkerCommand(session),
            new InitCommand(session),
            new ValidateCommand(session),
            new VerifyCommand(session),
            new ListCommand(session),
            new DescribeCommand(session),
            new SchemaCommand(session),
            new PluginCommand(session),
        ];

    private static StudyCommand CommandOf(StudyTask task, Session session) =>
        task is CompareTask
            ? new Comparison.CompareCommand(session, task)
            : new StudyCommand(session, task.Name, task.Summary, task.Name);

    private static List<Problem> Mistakes(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [[not '-', ..] typed, ..])
        {
            return
            [
                new(
                    $"unknown command '{typed}'. "
                        + $"{Spelling.Suggest(typed, command.Subcommands.Select(other => other.Name))}"
                ),
            ];
        }

        var options = command.Options.Select(option => option.Name).Append("--plugins").ToList();
        var typedOptions = parsed
            .Tokens.Select(token => token.Value)
            .Where(token => token.StartsWith("--", StringComparison.Ordinal));
        if (typedOptions.Except(options).FirstOrDefault() is { } stray)
        {
            return [new($"unknown option '{stray}'. {Spelling.Suggest(stray, options)}")];
        }

        var help = command is RootCommand ? "sampling --help" : $"sampling {command.Name} --help";
        return [.. parsed.Errors.Select(error => new Problem($"{error.Message} See `{help}`."))];
    }

    private static int Report(Exception error, Terminal terminal)
    {
        switch (error)
        {
            case InputException input:
                foreach (var problem in input.Problems.Take(100))
                {
                    terminal.Fail(problem.ToString());
                }

                return ExitCodes.BadInput;
            case IOException or UnauthorizedAccessException:
                terminal.Fail(error.Message);
                return ExitCodes.BadInput;
            case OperationCanceledException:
                terminal.Note("Stopped. Finished work is kept.");
                return ExitCodes.Stopped;
            case OutOfMemoryException:
                terminal.Fail(
                    "this needs more memory than the process may use. Give it more, or use a smaller frame or sample."
                );
                return ExitCodes.BadInput;
            default:
                terminal.Fail(
                    error is PluginException
                        ? error.Message
                        : $"a fault in Sampling ({PluginException.Describe(error)}). "
                            + "Set SAMPLING_TRACE=1 for details to report."
                );
                if (Environment.GetEnvironmentVariable("SAMPLING_TRACE") is { Length: > 0 })
                {
                    terminal.Error.WriteLine(error);
                }

                return ExitCodes.Failed;
        }
    }
}
