using System.CommandLine;
using Sampling.Engine;

namespace Sampling.Host;

internal sealed class VerifyCommand : Command
{
    public VerifyCommand(Session session)
        : base("verify", "Repeat a recorded run, and say whether it agrees.")
    {
        var folder = new Argument<string>("DIR") { Description = "The run's output folder." };
        var inputs = new Option<string>("--inputs")
        {
            Description = "The folder that the config's paths are relative to, if it has moved away from the run.",
            HelpName = "DIR",
        };
        var threads = StudyCommand.ThreadsOption();
        Add(folder);
        Add(inputs);
        Add(threads);
        SetAction(parsed =>
        {
            var terminal = session.Terminal;
            var audit = new StudyRunner(session.Tasks(parsed)).Verify(
                parsed.GetRequiredValue(folder),
                parsed.GetValue(inputs),
                new()
                {
                    Threads = StudyCommand.Threads(parsed.GetValue(threads)),
                    Cancellation = terminal.Cancellation,
                    OnProgress = terminal.Progress,
                }
            );
            foreach (var line in audit.Remarks.Concat(audit.Differences.Select(difference => $"differs: {difference}")))
            {
                terminal.Line(line);
            }

            terminal.Line(
                audit.Differences.Count == 0
                    ? "The run agrees with its record."
                    : "The run does not agree with its record."
            );
            return audit.Differences.Count == 0 ? ExitCodes.Done : ExitCodes.Failed;
        });
    }
}
