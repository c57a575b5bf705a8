using System.ComponentModel;
using System.Globalization;
using System.Text.RegularExpressions;
using static Sampling.Tests.Surveys;

namespace Sampling.Tests.Engine.Tasks;

/// <summary>Runs the R calls in the docs on our own samples.</summary>
public sealed partial class SurveyPackageTests : IDisposable
{
    private const string TwoStages = "{type: cluster, by: CL, clusters: 2, units-per-cluster: 3}";
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [WithSurveyPackage]
    [InlineData(
        "n: 60, design: {type: stratified, by: REG, allocation: {type: neyman, variable: P75}, minimum: 2}",
        "one stage",
        ""
    )]
    [InlineData("design: {type: cluster, by: CL, clusters: 9}", "one stage", "")]
    [InlineData("n: 30, design: {type: cluster, by: CL, clusters: 10, within: srs}", "two stages", "")]
    [InlineData($"design: {{type: stratified, by: REG, within: {TwoStages}}}", "two stages", "")]
    [InlineData(
        "n: 30, design: {type: cluster, by: REG, clusters: 6, select: {type: pps-with-replacement, probabilities: {type: pps, size: P75}}, within: srs}",
        "with replacement",
        ""
    )]
    [InlineData(
        "n: 30, design: {type: cluster, by: CL, clusters: 10, within: srs}",
        "with replacement",
        "variance: with-replacement"
    )]
    public void The_documented_svydesign_call_gives_our_estimates_and_standard_errors(
        string draw,
        string call,
        string keys
    )
    {
        _scratch.CopyData("mu284.csv");
        _scratch
            .Run(
                "run",
                $"seed: 4\nframe: {{path: mu284.csv, id: LABEL}}\ndraw: {{{draw}}}\nestimate: {{variables: RMT85, estimator: hajek, {keys}}}"
            )
            .Succeeds();
        var documented = Calls()
            .Matches(File.ReadAllText(Path.Combine(Repository.Root, "docs", "strata-and-clusters.md")))
            .Single(match => match.Groups[1].Value == call);
        var script = _scratch.Write(
            "check.R",
            $"""
            library(survey)
            drawn <- read.csv("sample.csv")
            {documented.Value}
            mean <- svymean(~RMT85, design)
            cat(sprintf("%.15g", c(coef(mean), SE(mean))))
            """
        );
        var theirs = Scratch
            .Finish(new("Rscript", [script]) { WorkingDirectory = _scratch.Out })
            .Succeeds()
            .Output.Split(' ');
        var ours = _scratch.Csv("estimates.csv")[1];
        Close(double.Parse(theirs[0], CultureInfo.InvariantCulture), ours.Number("estimate"), 1e-8);
        Close(double.Parse(theirs[1], CultureInfo.InvariantCulture), ours.Number("standard_error"), 1e-8);
    }

    [GeneratedRegex(@"^# ([a-z ]+)\ndesign <- svydesign\([^)]*\)", RegexOptions.Multiline)]
    private static partial Regex Calls();

    private sealed class WithSurveyPackageAttribute : TheoryAttribute
    {
        public WithSurveyPackageAttribute()
        {
            try
            {
                Skip =
                    Scratch
                        .Finish(new("Rscript", ["-e", "quit(status = system.file(package = 'survey') == '')"]))
                        .ExitCode == 0
                        ? null
                        : "R's survey package is not installed.";
            }
            catch (Win32Exception)
            {
                Skip = "R is not installed.";
            }
        }
    }
}
