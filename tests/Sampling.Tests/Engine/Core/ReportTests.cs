using System.Diagnostics;
using System.Net;
using System.Text.RegularExpressions;

namespace Sampling.Tests.Engine.Core;

public sealed class ReportTests : IDisposable
{
    private const string Sites = """
        seed: 42
        frame: {path: meuse.csv, id: site, coordinates: [x, y]}
        model: {mean: [intercept, dist]}
        fit: {variable: zinc, candidates: [spherical]}
        advise: {variable: zinc, n: 20, replicates: 100, exclude: [optimal]}
        draw: {n: 30, design: {type: scps, probabilities: {type: pps, size: copper}}}
        estimate: {variables: [zinc], by: soil}
        compare: {n: [10, 20], variable: zinc, replicates: 100, strategies: [srs, {name: "<img src=x onerror=alert(1)>", design: scps}]}
        """;

    private const string Series = """
        seed: 42
        frame: shewhart.csv
        fit: {variable: megohms, candidates: [ar1]}
        draw: {n: 12, design: linear-systematic}
        chart: {variable: megohms, subgroup: 4}
        """;

    private readonly Scratch _scratch = new();

    public ReportTests() => Array.ForEach(["meuse.csv", "shewhart.csv"], name => _scratch.CopyData(name));

    public void Dispose() => _scratch.Dispose();

    // The browser cannot resolve any name, so a request that the page made would fail, and be logged.
    private (string Page, string Log) Open(string path)
    {
        string[] root = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        var outcome = Scratch.Finish(
            new ProcessStartInfo(
                "chromium",
                [
                    "--headless",
                    .. root,
                    "--disable-gpu",
                    "--disable-quic",
                    "--no-first-run",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    "--host-resolver-rules=MAP * ~NOTFOUND",
                    $"--user-data-dir={_scratch.PathOf("browser")}",
                    "--enable-logging=stderr",
                    "--dump-dom",
                    new Uri(path).AbsoluteUri,
                ]
            )
        );
        Assert.Equal(0, outcome.ExitCode);
        return (
            outcome.Output,
            string.Join(
                '\n',
                outcome.Error.Split('\n').Where(line => line.Contains("CONSOLE", StringComparison.Ordinal))
            )
        );
    }

    private void AssertOpensCleanly(string config, params string[] figures)
    {
        _scratch.Run("run", config).Succeeds();
        var (page, log) = Open(Path.Combine(_scratch.Out, "report.html"));

        Assert.Equal("", log);
        Assert.Equal(
            figures,
            Regex
                .Matches(page, "<figcaption[^>]*><b>([^<]*)\\.</b>[^<]*</figcaption><svg")
                .Select(match => match.Groups[1].Value)
        );
        Assert.All(Regex.Matches(page, "<svg.*?</svg>", RegexOptions.Singleline), svg =>
            Assert.Matches("<(ellipse|polyline|rect) [\\s\\S]*<text", svg.Value)
        );
        Assert.DoesNotMatch("<(script|img|iframe|object)|<[^>]* (src|href)=\"(?!data:)|@import|url\\((?!#)", page);
    }

    [NeedsProgram("chromium")]
    public void A_report_on_sites_opens_with_its_charts_and_asks_for_nothing() =>
        AssertOpensCleanly(
            Sites,
            "Variogram of zinc",
            "Relative efficiency",
            "The frame and the sample",
            "Inclusion probability against copper",
            "Mean of zinc, with 95% intervals",
            "Relative efficiency against sample size"
        );

    [NeedsProgram("chromium")]
    public void A_report_on_a_series_opens_with_its_charts_and_asks_for_nothing() =>
        AssertOpensCleanly(Series, "Correlogram of megohms", "The sample along the list", "Control chart of megohms");

    [NeedsProgram("chromium")]
    public void A_request_planted_in_a_report_is_blocked_and_logged()
    {
        _scratch.Run("draw", Series).Succeeds();
        var planted = _scratch.Write(
            "planted.html",
            _scratch.Text("report.html").Replace("<h1>", "<img src=\"missing.png\"><h1>", StringComparison.Ordinal)
        );
        Assert.Contains("Content Security Policy", Open(planted).Log, StringComparison.Ordinal);
    }

    [Fact]
    public void The_answer_comes_first_and_the_methods_cite_the_components()
    {
        var printed = Scratch.Command("run", Repository.Config("meuse.yaml"), "--out", _scratch.Out).Succeeds().Output;
        var page = WebUtility.HtmlDecode(_scratch.Text("report.html"));

        Assert.Contains(
            Regex.Match(page, "<p>(The mean of zinc[^<]*)</p>").Groups[1].Value,
            printed,
            StringComparison.Ordinal
        );
        Assert.StartsWith(
            "<p>The mean of zinc",
            page[page.IndexOf("<p>", StringComparison.Ordinal)..],
            StringComparison.Ordinal
        );
        Assert.All(
            ["(Grafström 2012)", "Seed 42", (string)_scratch.Json("manifest.json")["outputs"]["sample.csv"]],
            phrase => Assert.Contains(phrase, page, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void The_report_on_a_million_units_is_under_two_megabytes()
    {
        var random = new Random(1);
        File.WriteAllLines(
            _scratch.PathOf("big.csv"),
            Enumerable
                .Range(0, 1_000_000)
                .Select(_ => $"{random.Next(100_000)},{random.Next(100_000)},{1 + random.Next(500)}")
                .Prepend("x,y,size")
        );
        _scratch
            .Run(
                "run",
                "seed: 1\nframe: {path: big.csv, coordinates: [x, y]}\ndraw: {n: 10000, design: {type: pareto, probabilities: {type: pps, size: size}}}\nestimate: {variables: [x]}"
            )
            .Succeeds();

        Assert.Contains("Inclusion probability against size", _scratch.Text("report.html"), StringComparison.Ordinal);
        Assert.InRange(new FileInfo(Path.Combine(_scratch.Out, "report.html")).Length, 1, 2_000_000);
    }
}
