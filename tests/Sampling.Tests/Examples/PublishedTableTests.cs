using System.Globalization;

namespace Sampling.Tests.Examples;

public class PublishedTableTests
{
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
    [InlineData(
        "grafstrom-table-1.yaml",
        "grid",
        "SCPS 1=scps_frame_order,SAMPF=sampford,POISS=poisson,SRS=srs",
        "SCPS 2=4.7,GRTS=6.8"
    )]
    [InlineData("grafstrom-table-2.yaml", "points", "SCPS 1=scps_frame_order,SRS=srs", "SCPS 2=0.54,GRTS=0.79")]
    public void The_configs_give_Grafstroms_tables_within_Monte_Carlo_error(
        string config,
        string population,
        string longRuns,
        string printed
    )
    {
        using var scratch = new Scratch();
        Scratch
            .Command("compare", Repository.Config(config), "--out", scratch.Out, "--set", "compare.coverage=false")
            .Succeeds();
        var rows = scratch.Csv("comparison.csv").ToDictionary(row => row["strategy"]);

        foreach (var pair in longRuns.Split(',').Select(pair => pair.Split('=')))
        {
            var (row, reference) = (
                rows[pair[0]],
                Repository.Reference("spatial.json")["long_runs"][population][pair[1]]
            );
            Assert.Equal(
                (double)reference["mse"],
                row.Number("mse"),
                4 * double.Hypot((double)reference["mse_se"], row.Number("mse_se"))
            );

            // One sample's balance has a coefficient of variation under 0.7, so the mean of 20,000 has one under 0.005.
            Close((double)reference["balance"], row.Number("spatial_balance"), 0.02);
        }

        // The paper drew 1,000 samples, which leaves its errors a standard error of about 4.5%.
        Assert.All(printed.Split(',').Select(pair => pair.Split('=')), pair =>
            Close(double.Parse(pair[1], CultureInfo.InvariantCulture), rows[pair[0]].Number("mse"), 4 * 0.045)
        );
    }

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
}
