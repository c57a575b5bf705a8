using System.ComponentModel;
using System.Globalization;

namespace Sampling.Benchmarks;

/// <summary>Runs scripts in R, where R and their packages are installed.</summary>
internal sealed class PeerR
{
    private readonly Workbench _bench;
    private readonly Dictionary<string, string> _installed = [];
    private readonly Dictionary<string, Measurement> _timed = [];

    public PeerR(Workbench bench)
    {
        _bench = bench;
        try
        {
            var listing = Script(
                "p <- installed.packages(); cat(paste(rownames(p), p[, 'Version']), sep = '\\n')"
            ).Output;
            foreach (
                var words in listing
                    .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                    .Select(line => line.Split(' '))
            )
            {
                _installed.TryAdd(words[0], words[1]);
            }
        }
        catch (Win32Exception)
        {
            // There is no Rscript, so nothing is installed.
        }
    }

    /// <summary>A sentence on which peers there are.</summary>
    public string Versions =>
        _installed.TryGetValue("base", out var version)
            ? $"R {version}, {Version("BalancedSampling")}, {Version("sondage")}, {Version("nlme")}, {Version("spsurvey")}."
            : "R is not installed, so there are no peers.";

    /// <summary>
    /// Times a whole R process that loads a package and runs a script. Null if the package is not installed.
    /// </summary>
    public Measurement? Run(string package, string script = "") =>
        _installed.ContainsKey(package) ? Script($"suppressMessages(library({package}))\n{script}") : null;

    /// <summary>Times one piece of R code, once however many cases ask. Null if the package is not installed.</summary>
    /// <param name="package">The package to load.</param>
    /// <param name="before">Code to run first, which is not timed.</param>
    /// <param name="timed">The code to time.</param>
    /// <param name="after">
    /// Code to run after each run, which is not timed. What it prints is the measurement's output.
    /// </param>
    /// <param name="runs">How often to run the timed code in the one process. The time is the median.</param>
    public Measurement? Time(string package, string before, string timed, string after = "", int runs = 1)
    {
        var script = $$"""
            set.seed(1)
            {{before}}
            .times <- numeric({{runs}})
            for (.run in seq_along(.times)) {
              invisible(gc())
              .start <- Sys.time()
              {{timed}}
              .times[.run] <- as.numeric(Sys.time() - .start, units = "secs")
              {{after}}
            }
            cat("\n", sprintf("%.6f", median(.times)), sep = "")
            """;
        if (!_timed.TryGetValue(script, out var measured) && Run(package, script) is { } whole)
        {
            var last = whole.Output.LastIndexOf('\n');
            _timed[script] = measured = new(
                double.Parse(whole.Output[last..], CultureInfo.InvariantCulture),
                whole.PeakMegabytes,
                whole.Output[..last]
            );
        }

        return measured;
    }

    private string Version(string package) => $"{package} {_installed.GetValueOrDefault(package, "not installed")}";

    private Measurement Script(string text)
    {
        var path = _bench.NewPath(".R");
        File.WriteAllText(path, text);
        return Measurement.Of(new("Rscript", ["--no-save", path]) { WorkingDirectory = _bench.Folder });
    }
}
