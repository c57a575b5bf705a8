using System.CommandLine;
using System.Runtime.InteropServices;
using Sampling;
using Sampling.Benchmarks;

if (args is [Selection.Command, var request])
{
    return Selection.Serve(request);
}

var names = new Argument<string[]>("cases")
{
    Description = "The cases to run, by name or by the start of a name. By default, all.",
};
var list = new Option<bool>("--list") { Description = "List the cases." };
var host = new Option<DirectoryInfo>("--host")
{
    Description = "A folder with the published program. By default it is published anew.",
}.AcceptExistingOnly();
var command = new RootCommand("Runs Sampling beside its R peers on the same frames, and prints a Markdown table.")
{
    names,
    list,
    host,
};
command.SetAction(parsed => Run(parsed.GetValue(names) ?? [], parsed.GetValue(list), parsed.GetValue(host)?.FullName));
return command.Parse(args).Invoke();

static int Run(string[] names, bool list, string? host)
{
    var cases = BenchmarkCase.All();
    if (
        names.FirstOrDefault(name => !cases.Any(known => known.Name.StartsWith(name, StringComparison.Ordinal))) is
        { } unknown
    )
    {
        Console.Error.WriteLine(
            $"unknown case '{unknown}'. {Spelling.Suggest(unknown, cases.Select(known => known.Name))}"
        );
        return 2;
    }

    cases =
    [
        .. cases.Where(known =>
            names.Length == 0 || names.Any(name => known.Name.StartsWith(name, StringComparison.Ordinal))
        ),
    ];
    if (list)
    {
        cases.ForEach(known => Console.WriteLine($"{known.Name, -28}{known.Summary}"));
        return 0;
    }

    using var bench = new Workbench(host);
    Console.WriteLine(
        $"{Environment.ProcessorCount} cores, {RuntimeInformation.ProcessArchitecture}, {RuntimeInformation.FrameworkDescription}. {bench.R.Versions}"
    );
    Console.WriteLine();
    Console.WriteLine(Row.Header);
    var missed = 0;
    foreach (var (name, _, run) in cases)
    {
        try
        {
            foreach (var row in run(bench))
            {
                Console.WriteLine(row.Markdown(name));
                missed += row.Met == false ? 1 : 0;
            }
        }
        catch (InvalidOperationException error)
        {
            Console.Error.WriteLine($"{name}: {error.Message}");
            Console.WriteLine(new Row("the case", "failed", "", "", "runs", false).Markdown(name));
            missed++;
        }
    }

    Console.WriteLine();
    Console.WriteLine($"Targets missed: {missed}.");
    return missed == 0 ? 0 : 1;
}
