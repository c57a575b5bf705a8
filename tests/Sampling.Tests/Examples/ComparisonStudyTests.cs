namespace Sampling.Tests.Examples;

public class ComparisonStudyTests
{
    public static TheoryData<string> Models =>
        [
            "ar1-weak",
            "ar1-moderate",
            "ar1-strong",
            "gaussian-1.5",
            "gaussian-3.5",
            "gaussian-4.5",
            "gaussian-5",
            "arma-alternating",
        ];

    [Theory]
    [MemberData(nameof(Models))]
    public void No_design_beats_the_optimal_one_with_the_same_estimator(string model)
    {
        using var scratch = new Scratch();
        Scratch
            .Command(
                "compare",
                Repository.Config($"correlated/{model}.yaml"),
                "--out",
                scratch.Out,
                "--set",
                "compare.n=[2, 7, 12, 25]",
                "--set",
                "compare.replicates=1000"
            )
            .Succeeds();
        var rows = scratch.Csv("comparison.csv");
        Assert.Equal(4 * 14, rows.Count);
        Assert.All(rows, row =>
        {
            var optimal = rows.Single(other =>
                other["n"] == row["n"] && other["strategy"] == $"optimal {row["strategy"].Split(' ')[1]}"
            );
            Assert.Equal("exact", optimal["method"]);
            Assert.True(
                optimal.Number("mse") <= row.Number("mse") * (1 + 1e-10),
                $"{row["strategy"]} at n = {row["n"]}"
            );
        });
    }

    [Theory]
    [InlineData("ar1-strong", 25, 3)]
    [InlineData("gaussian-3.5", 12, 4)]
    public void The_studys_rows_are_the_reference_errors(string model, int size, int entry)
    {
        using var scratch = new Scratch();
        Scratch
            .Command(
                "compare",
                Repository.Config($"correlated/{model}.yaml"),
                "--out",
                scratch.Out,
                "--set",
                $"compare.n={size}",
                "--set",
                "compare.replicates=100"
            )
            .Succeeds();
        var (reference, mse) = (
            Cases.Correlated["least_squares_optimum"][entry],
            scratch.Csv("comparison.csv").ToDictionary(row => row["strategy"], row => row.Number("mse"))
        );
        Close((double)reference["srs_mse_of_total"], mse["srs mean"]);
        Close((double)reference["mse_of_total"], mse["optimal mean"]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    public void Mukerjee_and_Senguptas_strategy_has_its_objective_as_its_exact_error_whatever_the_mean(int mean)
    {
        using var scratch = new Scratch();
        Scratch
            .Command(
                "run",
                Repository.Config("correlated/mukerjee-sengupta.yaml"),
                "--out",
                scratch.Out,
                "--set",
                $"model.mean.intercept={mean}",
                "--set",
                "compare.coverage=false"
            )
            .Succeeds();
        var (diagnostics, rows) = (scratch.Json("manifest.json")["diagnostics"], scratch.Csv("comparison.csv"));
        var best = rows.MinBy(row => row.Number("mse"));
        Assert.Equal(("mukerjee-sengupta", "exact"), (best["strategy"], best["method"]));

        // The variance of the total of an AR(1) series.
        Close((double)diagnostics["objective"] - ((100 * 1.7 / 0.3) - (2 * 0.7 / 0.09)), best.Number("mse"));
        Close((double)diagnostics["objective"], (double)diagnostics["lower_bound"], 1e-8);
    }
}
