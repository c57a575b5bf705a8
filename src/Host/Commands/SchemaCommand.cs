using System.CommandLine;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Reference;

namespace Sampling.Host;

internal sealed class SchemaCommand : Command
{
    public SchemaCommand(Session session)
        : base("schema", "Print the JSON Schema of a config, with the installed plugins, for completion in editors.") =>
        SetAction(parsed =>
            session.Terminal.Out.Write(Manifest.JsonText(new ConfigSchema(session.Tasks(parsed)).Build()))
        );
}
