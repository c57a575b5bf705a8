using System.CommandLine;
using System.Security.Cryptography;
using Sampling.Engine.Core.Reference;
using Sampling.Engine.Core.Results;

namespace Sampling.Host;

internal sealed class InitCommand : Command
{
    public InitCommand(Session session)
        : base("init", "Print a commented starter config for a frame.")
    {
        var frame = new Argument<string>("FRAME") { Description = "The file of units." };
        Add(frame);
        SetAction(parsed =>
            session.Terminal.Out.Write(
                new StarterConfig(
                    parsed.GetRequiredValue(frame),
                    session.Registry(parsed),
                    new RunDiagnostics(session.Terminal.Warn)
                ).Text(RandomNumberGenerator.GetInt32(1, 1_000_000))
            )
        );
    }
}
