using System.Globalization;
using System.Text.RegularExpressions;
using static Sampling.Tests.Surveys;

namespace Sampling.Tests.Engine.Tasks;

/// <summary>Runs the R calls in the docs on our own samples.</summary>
public sealed partial class SurveyPackageTests : IDisposable
{
    private const string TwoStages = "{type: cluster, by: CL, clusters: 2, units-per-cluster: 3}";

    private static readonly (string Draw, string Call, string Keys)[] Designs =
    [
        (
            "n: 60, design: {type: stratified, by: REG, allocation: {type: neyman, variable: P75}, minimum: 2}",
            "one stage",
            ""
        ),
        ("design: {type: cluster, by: CL, clusters: 9}", "one stage", ""),
        ("n: 30, design: {type: cluster, by: CL, clusters: 10, within: srs}", "two stages", ""),
        ($"design: {{type: stratified, by: REG, within: {TwoStages}}}", "two stages", ""),
        (
            "n: 30, design: {type: cluster, by: REG, clusters: 6, within: srs, "
                + "select: {type: pps-with-replacement, probabilities: {type: pps, size: P75}}}",
            "with replacement",
            ""
        ),
        (
            "n: 30, design: {type: cluster, by: CL, clusters: 10, within: srs}",
            "with replacement",
            "variance: with-replacement"
        ),
    ];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    // Loading the package takes seconds, so one R session serves all the designs.
    [WithSurveyPackage]
    public void The_documented_svydesign_calls_give_our_estimates_and_standard_errors()
    {
        _scratch.CopyData("mu284.csv");
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "strata-and-clusters.md"));
        var documented = Calls().Matches(page).ToDictionary(match => match.Groups[1].Value, match => match.Value);
        List<string> script = ["library(survey)"];
        List<CsvRow> ours = [];
        foreach (var (index, (draw, call, keys)) in Designs.Index())
        {
            var config =
                $"seed: 4\nframe: {{path: mu284.csv, id: LABEL}}\ndraw: {{{draw}}}\n"
                + $"estimate: {{variables: RMT85, estimator: hajek, {keys}}}";
            _scratch.Run("run", config, "--force").Succeeds();
            _scratch.Write($"sample-{index}.csv", _scratch.Text("sample.csv"));
            ours.Add(_scratch.Csv("estimates.csv")[1]);
            script.Add(
                $"""
                drawn <- read.csv("sample-{index}.csv")
                {documented[call]}
                mean <- svymean(~RMT85, design)
                cat(sprintf("%.15g", c(coef(mean), SE(mean))), "\n")
                """
            );
        }

        var path = _scratch.Write("check.R", string.Join('\n', script));
        var lines = Scratch
            .Finish(new("Rscript", [path]) { WorkingDirectory = _scratch.Folder })
            .Succeeds()
            .Output.Trim()
            .Split('\n');
        Assert.Equal(Designs.Length, lines.Length);
        Assert.All(ours.Zip(lines), pair =>
        {
            var theirs = pair.Second.Split(' ');
            Close(double.Parse(theirs[0], CultureInfo.InvariantCulture), pair.First.Number("estimate"), 1e-8);
            Close(double.Parse(theirs[1], CultureInfo.InvariantCulture), pair.First.Number("standard_error"), 1e-8);
        });
    }

    [GeneratedRegex(@"^# ([a-z ]+)\ndesign <- svydesign\([^)]*\)", RegexOptions.Multiline)]
    private static partial Regex Calls();
}
