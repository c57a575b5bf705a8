namespace Sampling.Benchmarks;

/// <summary>A family of cases. Every class in this project that implements it is found and run.</summary>
internal interface IBenchmarks
{
    IEnumerable<BenchmarkCase> Cases { get; }
}

/// <summary>One measurement that the command line can ask for.</summary>
/// <param name="Name">Its name, in kebab-case.</param>
/// <param name="Summary">What it measures, in one line.</param>
/// <param name="Run">Measures, and gives the rows to print.</param>
internal sealed record BenchmarkCase(string Name, string Summary, Func<Workbench, IEnumerable<Row>> Run)
{
    public static List<BenchmarkCase> All() =>
        [
            .. typeof(BenchmarkCase)
                .Assembly.GetTypes()
                .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmarks)))
                .OrderBy(type => type.Name, StringComparer.Ordinal)
                .SelectMany(type => ((IBenchmarks)Activator.CreateInstance(type)!).Cases),
        ];
}
