using System.CommandLine;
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
        var root = new RootCommand(
            "Draws samples from finite populations whose units are correlated, and estimates from them."
        )
        {
            session.Plugins,
        };
        foreach (var command in Commands(session))
        {
            root.Add(command);
        }

        try
        {
            // An argument that starts with @ is a name like any other.
            var parsed = root.Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
            return parsed.Errors.Count > 0
                ? throw new InputException(Mistakes(parsed))
                : parsed.Invoke(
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

    private static IEnumerable<Command> Commands(Session session) =>
        [
            new StudyCommand(session, "run", "Run every task in the config.", task: null),
            .. StudyTask.All.Select(task =>
                task.Name switch
                {
                    CompareTask.TaskName => new Comparison.CompareCommand(session, task),
                    _ => new StudyCommand(session, task.Name, task.Summary, task.Name),
                }
            ),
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

    private static List<Problem> Mistakes(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var help = $"See `sampling {(command is RootCommand ? "" : command.Name + " ")}--help`.";
        var stray = parsed
            .Tokens.Select(token => token.Value)
            .FirstOrDefault(token =>
                token.StartsWith("--", StringComparison.Ordinal)
                && token != "--plugins"
                && command.Options.All(option => option.Name != token)
            );
        return command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [[not '-', ..] typed, ..]
                ?
                [
                    new(
                        $"unknown command '{typed}'. {Spelling.Suggest(typed, command.Subcommands.Select(other => other.Name))}"
                    ),
                ]
            : stray is not null
                ?
                [
                    new(
                        $"unknown option '{stray}'. {Spelling.Suggest(stray, command.Options.Select(option => option.Name).Append("--plugins"))}"
                    ),
                ]
            : [.. parsed.Errors.Select(error => new Problem($"{error.Message} {help}"))];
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
                        : $"a fault in Sampling ({PluginException.Describe(error)}). Set SAMPLING_TRACE=1 for details to report."
                );
                if (Environment.GetEnvironmentVariable("SAMPLING_TRACE") is { Length: > 0 })
                {
                    terminal.Error.WriteLine(error);
                }

                return ExitCodes.Failed;
        }
    }
}
