using System.Runtime;
using System.Text;
using Sampling.Host;

WarmUp.Start(args);

// A collector that may work in the background keeps its young generations small, and one that does so lets large arrays
// pile up. So the runtime is started with that ability, which is its default, and then told not to use it.
GCSettings.LatencyMode = GCLatencyMode.Batch;

var plain = new UTF8Encoding(false);
using var output = new StreamWriter(Console.OpenStandardOutput(), plain) { AutoFlush = true };
using var error = new StreamWriter(Console.OpenStandardError(), plain) { AutoFlush = true };
using var interrupts = new Interrupts();
return CommandLine.Run(
    args,
    new(output, error) { IsInteractive = !Console.IsErrorRedirected, Cancellation = interrupts.Token }
);
