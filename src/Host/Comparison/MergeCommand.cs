using System.CommandLine;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Tasks.Compare.Shards;

namespace Sampling.Host.Comparison;

internal sealed class MergeCommand : Command
{
    public MergeCommand(Session session)
        : base("merge", "Join the shards of a comparison.")
    {
        Argument<string[]> places = new("DIR")
        {
            Description = "The folders that hold the shards, or the shards' own files.",
            Arity = ArgumentArity.OneOrMore,
        };
        Option<string> output = new("--out")
        {
            Description = "The folder for the results.",
            HelpName = "DIR",
            Required = true,
        };
        Add(places);
        Add(output);
        SetAction(parsed =>
        {
            var folder = parsed.GetValue(output) is { Length: > 0 } name
                ? name
                : throw new InputException("--out needs the name of a folder.");
            var result = ShardMerge.Write(
                ShardSet.Read(parsed.GetRequiredValue(places)),
                folder,
                session.Tasks(parsed),
                session.Terminal.Warn
            );
            session.Terminal.Show(result);
            session.Terminal.Line(
                $"Results are in {FilePaths.Shown(Path.GetFullPath(folder))}: "
                    + $"{string.Join(", ", result.Files.Select(file => file.Name).Append(Manifest.ReportName))}"
            );
            return ExitCodes.Done;
        });
    }
}
