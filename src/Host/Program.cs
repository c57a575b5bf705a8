using System.Text;
using Sampling.Host;

WarmUp.Start(args);

var plain = new UTF8Encoding(false);
using var output = new StreamWriter(Console.OpenStandardOutput(), plain) { AutoFlush = true };
using var error = new StreamWriter(Console.OpenStandardError(), plain) { AutoFlush = true };
using var interrupts = new Interrupts();
return CommandLine.Run(
    args,
    new(output, error) { IsInteractive = !Console.IsErrorRedirected, Cancellation = interrupts.Token }
);
