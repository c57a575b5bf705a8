using System.Text;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Report;
using Sampling.Host;

// In a small study, loading the YAML parser and the report's libraries takes longer than the work. Another core does it
// meanwhile.
if (
    Environment.ProcessorCount > 1
    && args is [var command, ..]
    && command is not ("list" or "describe" or "schema" or "plugin" or "init" or ['-', ..])
)
{
    new Thread(() =>
    {
        YamlReader.Parse("{a: [1]}", _ => null);
        System.Security.Cryptography.SHA256.HashData([]);
        if (command != "validate")
        {
            ReportPage.WarmUp();
        }
    })
    {
        IsBackground = true,
    }.Start();
}

var plain = new UTF8Encoding(false);
using var output = new StreamWriter(Console.OpenStandardOutput(), plain) { AutoFlush = true };
using var error = new StreamWriter(Console.OpenStandardError(), plain) { AutoFlush = true };
using var interrupts = new Interrupts();
return CommandLine.Run(
    args,
    new(output, error) { IsInteractive = !Console.IsErrorRedirected, Cancellation = interrupts.Token }
);
