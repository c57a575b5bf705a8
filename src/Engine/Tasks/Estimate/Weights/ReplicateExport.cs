using System.Globalization;
using Sampling.Engine.Analysis.Estimation;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Writes the final weights of every replicate, with a script that declares them to another program.</summary>
/// <remarks>
/// Any replicate variance is a jackknife with its own coefficients, so one declaration serves for all. The scripts
/// hold nothing that a user wrote.
/// </remarks>
internal sealed class ReplicateExport
{
    private const string FileName = "replicates.csv";
    private const string Prefix = "rep_";

    // They are all held at once, in 800 MB.
    private const double MostWeights = 1e8;

    private readonly WeightedSample _sample;
    private readonly ImmutableArray<double>[] _weights;
    private readonly string[] _coefficients;
    private readonly string _freedom;

    /// <exception cref="InputException">The replicates cannot be made, or are too many.</exception>
    public ReplicateExport(WeightedSample sample, ParallelOptions? parallel)
    {
        _sample = sample;
        var replicates = sample.Replicates;
        if (replicates.Count == 0 || (double)replicates.Count * sample.Used.Count > MostWeights)
        {
            throw new InputException(
                $"{Rounding.Count(replicates.Count)} replicates of {Rounding.Count(sample.Used.Count)} units cannot be exported: "
                    + "there must be some, and at most 1e8 weights in all."
            );
        }

        _weights = new ImmutableArray<double>[replicates.Count];
        Replication.ForEach(sample, 0, replicates.Count, parallel, (replicate, weights) =>
            _weights[replicate] = weights
        );
        _coefficients =
        [
            .. Enumerable.Range(0, replicates.Count).Select(replicate => Number(replicates.Coefficient(replicate))),
        ];
        _freedom = Number(Math.Floor(replicates.DegreesOfFreedom));
        CentresOnMean = replicates.CentresOnMean;
    }

    private bool CentresOnMean { get; }

    private string Last => $"{Prefix}{_weights.Length}";

    /// <param name="result">Takes the files.</param>
    /// <param name="targets">The programs.</param>
    /// <param name="data">The columns to write before the weights, with a cell for each row of the drawn sample.</param>
    public void AddTo(TaskResult result, IEnumerable<ExportTarget> targets, IEnumerable<OutputColumn> data)
    {
        var rows = _sample.Rows ?? [.. Enumerable.Range(0, _sample.Used.Count)];
        OutputColumn Weights(string name, ImmutableArray<double> weights) =>
            OutputColumn.Numbers(name, rows.Length, row => weights[row]);
        result.AddTable(
            FileName,
            new([
                .. data.Select(column => Apart(column.Take(rows))),
                Weights(WeightsFile.FinalColumn, _sample.Weights),
                .. _weights.Select((weights, replicate) => Weights($"{Prefix}{replicate + 1}", weights)),
            ])
        );
        List<string> scripts = [];
        foreach (var target in targets.Distinct())
        {
            var (name, text) = target switch
            {
                ExportTarget.R => ("replicates.R", ForR()),
                ExportTarget.Stata => ("replicates.do", ForStata()),
                _ => ("replicates.sas", ForSas()),
            };
            result.AddText(name, text.ReplaceLineEndings("\n") + "\n");
            scripts.Add(name);
        }

        result.Blocks.Add(
            new TextBlock(
                $"{FileName} has the weights of {Rounding.Count(_weights.Length)} replicates. To use them, see {string.Join(", ", scripts)}."
            )
        );
    }

    private static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    private static OutputColumn Apart(OutputColumn column)
    {
        var clashes =
            column.Name.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase)
            || column.Name.Equals(WeightsFile.FinalColumn, StringComparison.OrdinalIgnoreCase);
        return clashes
            ? OutputColumn.Text($"data_{column.Name}", column.Count, row => column[row], column.IsNumeric)
            : column;
    }

    private string Coefficients(string separator, string lineEnd) =>
        string.Join(
            $"{separator.TrimEnd()}{lineEnd}\n    ",
            _coefficients.Chunk(5).Select(line => string.Join(separator, line))
        );

    private string ForR() =>
        $$"""
            # Run this in its own folder. Then, for example: svymean(~y, design)
            library(survey)
            replicates <- read.csv("{{FileName}}", encoding = "UTF-8")
            design <- svrepdesign(
              data = replicates, weights = ~{{WeightsFile.FinalColumn}}, repweights = "^{{Prefix}}[0-9]+$",
              type = "other", combined.weights = TRUE, mse = {{(CentresOnMean ? "FALSE" : "TRUE")}}, scale = 1,
              rscales = c(
                {{Coefficients(", ", "")}}))
            design$degf <- {{_freedom}}
            """;

    private string ForStata() =>
        $"""
            * Run this in its own folder. Then, for example: svy: mean y
            import delimited using "{FileName}", varnames(1) case(preserve) asdouble encoding("utf-8") clear
            svyset [pweight = {WeightsFile.FinalColumn}], vce(jackknife) {(
                CentresOnMean ? "" : "mse "
            )}dof({_freedom}) ///
              jkrweight({Prefix}1-{Last}, multiplier( ///
                {Coefficients(" ", " ///")}))
            """;

    private string ForSas() =>
        $"""
            /* Run this in its own folder. A VAR statement chooses the variables. */
            proc import datafile="{FileName}" out=replicates dbms=csv replace;
              guessingrows=max;
            run;
            proc surveymeans data=replicates varmethod=jackknife mean stderr clm;
              weight {WeightsFile.FinalColumn};
              repweights {Prefix}1-{Last} / df={_freedom} jkcoefs=(
                {Coefficients(" ", "")});
            run;
            """;
}
