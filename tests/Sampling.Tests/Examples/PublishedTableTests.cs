using System.Globalization;

namespace Sampling.Tests.Examples;

public class PublishedTableTests
{
    private static readonly Lazy<Dictionary<string, CsvRow>> Table1 = new(() => Grafstrom(1));
    private static readonly Lazy<Dictionary<string, CsvRow>> ExactTable2 = new(() => Grafstrom(2));
    private static readonly Lazy<Dictionary<string, CsvRow>> Table2 = new(() =>
        Grafstrom(2, "--set", "compare.method=simulate")
    );

    [Fact]
    public void The_configs_give_all_580_cells_of_Naidoos_Tables_8_2_to_8_6_exactly()
    {
        Dictionary<string, CsvRow> found = [];
        foreach (var config in Directory.GetFiles(Repository.Config("naidoo"), "*.yaml"))
        {
            using var scratch = new Scratch();
            Scratch.Command("compare", config, "--out", scratch.Out, "--set", "compare.coverage=false").Succeeds();
            scratch
                .Csv("comparison.csv")
                .ForEach(row => found.Add($"P{Path.GetFileName(config)[1]},{row["strategy"]},{row["n"]}", row));
        }

        var cells = File.ReadLines(Repository.ReferencePath("systematic-mse.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToList();
        Assert.Equal(580, cells.Count);
        Assert.All(cells, cell =>
        {
            var row = found[string.Join(',', cell[..3])];
            Assert.Equal(("exact", "0"), (row["method"], row["mse_se"]));
            Close(double.Parse(cell[3], CultureInfo.InvariantCulture), row.Number("mse"), 1e-8);
        });
    }

    [Fact]
    public void Under_a_linear_trend_the_errors_have_the_closed_forms_of_Naidoos_Table_5_1()
    {
        const double Units = 84,
            Slope = 3,
            Variance = 7;
        var rows = Studies.Rows(
            """
            frame: {units: 84}
            model: {mean: {intercept: 50, position: 3}, variance: 7}
            compare:
              n: [3, 4, 6, 7, 12, 14, 21, 28]
              statistic: mean
              coverage: false
              strategies: [srs, str, lss, {name: yec, design: lss, estimator: yec}, cess, bss, mss, bmss]
            """
        );

        Assert.Equal(64, rows.Count);
        Assert.All(rows, row =>
        {
            double n = row.Number("n"),
                k = Units / n,
                trend = Slope * Slope * ((k * k) - 1) / 12;
            var excess = row["strategy"] switch
            {
                "srs" => Slope * Slope * (k - 1) * (Units + 1) / 12,
                "one-per-block" => trend / n,
                "linear-systematic" => trend,
                "yec" => Variance * ((k * k) - 1) / (6 * (n - 1) * (n - 1) * k * k),
                "centered-systematic" => k % 2 == 1 ? 0 : Slope * Slope / 4,
                "balanced-modified-systematic" when n % 4 == 2 => 4 * trend / (n * n),
                _ => n % 2 == 0 ? 0 : trend / (n * n),
            };
            Close((Variance * ((1 / n) - (1 / Units))) + excess, row.Number("mse"), 1e-10);
        });
    }

    [Theory]
    [InlineData(1, "SCPS 1", "scps_frame_order")]
    [InlineData(1, "SAMPF", "sampford")]
    [InlineData(1, "POISS", "poisson")]
    [InlineData(1, "SRS", "srs")]
    [InlineData(2, "SCPS 1", "scps_frame_order")]
    [InlineData(2, "SRS", "srs")]
    public void Grafstroms_strategies_agree_with_long_runs_of_other_software(int table, string strategy, string longRun)
    {
        var (population, rows) = table == 1 ? ("grid", Table1.Value) : ("points", ExactTable2.Value);
        var row = rows[strategy];
        var reference = Repository.Reference("spatial.json")["long_runs"][population][longRun];
        var standardError = double.Hypot((double)reference["mse_se"], row.Number("mse_se"));
        Close((double)reference["mse"], row.Number("mse"), 0, 4 * standardError);

        // One sample's balance has a coefficient of variation under 0.7, so the mean of 20,000 has one under 0.005.
        Close((double)reference["balance"], row.Number("spatial_balance"), 0.02);
    }

    [Theory]
    [InlineData(1, "SCPS 1", 2.7)]
    [InlineData(1, "SAMPF", 22.1)]
    [InlineData(1, "POISS", 23.0)]
    [InlineData(1, "SRS", 26.1)]
    [InlineData(2, "SCPS 1", 0.47)]
    [InlineData(2, "SCPS 2", 0.54)]
    [InlineData(2, "SRS", 1.66)]
    public void A_printed_error_of_Grafstroms_is_within_two_of_its_standard_errors(
        int table,
        string strategy,
        double printed
    ) => Assert.InRange(StandardErrorsAboveOurs(table, strategy, printed), -2, 2);

    [Theory]
    [InlineData("SCPS 2", 4.7, 5.4)]
    [InlineData("MSTRAT", 15.3, 4.3)]
    public void An_error_that_Table_1_has_wrong_is_the_corrected_one(string strategy, double printed, double corrected)
    {
        const double Rounding = 0.05;
        var row = Table1.Value[strategy];
        Close(corrected, row.Number("mse"), 0, Rounding + (3 * row.Number("mse_se")));
        Assert.True(Math.Abs(StandardErrorsAboveOurs(1, strategy, printed)) > 2);
    }

    [Theory]
    [InlineData(1, 6.8)]
    [InlineData(2, 0.79)]
    public void Our_GRTS_has_an_error_about_three_standard_errors_below_the_printed_one(int table, double printed) =>
        Assert.InRange(StandardErrorsAboveOurs(table, "GRTS", printed), 2, 4);

    [Fact]
    public void One_unit_from_each_cell_of_Grafstroms_grid_has_the_error_of_a_stratified_ratio_estimate()
    {
        var grid = Bundled.Frame("grafstrom-grid.csv", "coordinates: [x, y]");
        ImmutableArray<double> x = grid.Numbers("x"),
            y = grid.Numbers("y"),
            z = grid.Numbers("z"),
            value = grid.Numbers("value");
        var linearised = Enumerable
            .Range(0, 100)
            .GroupBy(
                unit => (Math.Ceiling(x[unit] / 2), Math.Ceiling(y[unit] / 2)),
                unit => value[unit] - (value.Sum() / z.Sum() * z[unit])
            )
            .Sum(cell => 16 * 0.75 * MathNet.Numerics.Statistics.Statistics.Variance(cell));

        var row = Studies.Rows(
            "compare: {variable: value, coverage: false, strategies: [{design: {type: one-per-block, cell-size: 2}, estimator: {type: ratio, on: z}}]}",
            grid
        )[0];

        // This is about 4.3. The paper prints 15.3, most of it a squared bias that a ratio this precise cannot have.
        Assert.Equal(linearised, row.Number("mse"), 4 * row.Number("mse_se"));
    }

    private static Dictionary<string, CsvRow> Grafstrom(int table, params string[] args)
    {
        using var scratch = new Scratch();
        var config = Repository.Config($"grafstrom-table-{table}.yaml");
        Scratch
            .Command(["compare", config, "--out", scratch.Out, "--set", "compare.coverage=false", .. args])
            .Succeeds();
        return scratch.Csv("comparison.csv").ToDictionary(row => row["strategy"]);
    }

    // The paper's 1,000 samples give a cell √20 times the standard error that our 20,000 give it.
    private static double StandardErrorsAboveOurs(int table, string strategy, double printed)
    {
        var row = (table == 1 ? Table1 : Table2).Value[strategy];
        var ours = row.Number("mse_se");
        var theirs = ours * Math.Sqrt(20_000 / 1_000.0);
        return (printed - row.Number("mse")) / double.Hypot(ours, theirs);
    }
}
