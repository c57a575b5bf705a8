using System.Globalization;
using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using Sampling.Engine.Analysis.Fitting;

namespace Sampling.Tests.Engine.Tasks;

public sealed class FitTests : IDisposable
{
    private const string Meuse = "frame: {path: meuse.csv, id: site, coordinates: [x, y]}\n";
    private readonly Scratch _scratch = new();

    public FitTests() => Array.ForEach(["meuse.csv", "lynx.csv", "shewhart.csv"], name => _scratch.CopyData(name));

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(
        "meuse_elev_exponential_nugget_ml",
        Meuse + "fit: {variable: elev, method: ml, candidates: [exponential]}"
    )]
    [InlineData(
        "meuse_zinc_on_dist_exponential_nugget_reml",
        Meuse + "model: {mean: [intercept, dist]}\nfit: {variable: zinc, candidates: [exponential]}"
    )]
    [InlineData("shewhart_ar1_ml", "frame: shewhart.csv\nfit: {variable: megohms, method: ml, candidates: [ar1]}")]
    [InlineData(
        "lynx_ar2_ml",
        "frame: lynx.csv\nfit: {variable: trapped, method: ml, candidates: [{type: arma, p: 2}]}"
    )]
    public void A_fit_is_that_of_nlme(string name, string config)
    {
        static IEnumerable<double> Numbers(JsonNode node) =>
            node switch
            {
                JsonObject map => map.Where(pair => pair.Key is not ("type" or "p"))
                    .SelectMany(pair => Numbers(pair.Value)),
                JsonArray list => list.SelectMany(Numbers),
                _ => [(double)node],
            };
        var (reference, fit) = (Repository.Reference("fits.json")[name], Fit(config)[0]);
        Assert.Equal((double)reference["log_likelihood"], (double)fit["log_likelihood"], 1e-5);
        double[] expected =
        [
            .. Numbers(reference["beta"]),
            (double)reference["variance"],
            .. Numbers(reference["parameters"]),
        ];
        double[] found = [.. Numbers(fit["mean"]), (double)fit["variance"], .. Numbers(fit["correlation"])];
        Assert.Equal(expected.Length, found.Length);
        Assert.All(expected.Zip(found), pair => Close(pair.First, pair.Second, 1e-3));
        Close(2 * (expected.Length - (double)fit["log_likelihood"]), (double)fit["aic"]);
    }

    // The best of nlme::gls from a good start, and of R's arima.
    [Theory]
    [InlineData(-1055.438, Meuse + "model: {mean: [intercept, dist]}\nfit: {variable: zinc, candidates: [spherical]}")]
    [InlineData(-1055.962, Meuse + "model: {mean: [intercept, dist]}\nfit: {variable: zinc, candidates: [gaussian]}")]
    [InlineData(
        -932.0838,
        "frame: lynx.csv\nfit: {variable: trapped, method: ml, candidates: [{type: arma, p: 2, q: 2}]}"
    )]
    [InlineData(-938.8853, "frame: lynx.csv\nfit: {variable: trapped, method: ml, candidates: [{type: arma, q: 3}]}")]
    public void A_likelihood_with_several_peaks_reaches_the_one_that_R_finds(double logLikelihood, string config) =>
        Assert.Equal(logLikelihood, (double)Fit(config)[0]["log_likelihood"], 1e-3);

    [Theory]
    [InlineData("ar1")]
    [InlineData("{type: arma, p: 2, q: 1}")]
    [InlineData("exponential")]
    public void A_pilot_with_gaps_keeps_its_lags_and_has_the_dense_likelihood(string candidate)
    {
        var frame = Bundled.Frame("lynx.csv");
        var units = new RandomSource(9).Choose(114, 70);
        _scratch.Write(
            "pilot.csv",
            "year,count\n"
                + string.Join(
                    '\n',
                    Enumerable.Reverse(units).Select(unit => $"{1821 + unit},{frame.Text("trapped")[unit]}")
                )
        );
        var fit = Fit(
            $"frame: {{path: lynx.csv, id: year}}\nfit: {{variable: count, data: pilot.csv, method: ml, candidates: [{candidate}]}}"
        )[0];
        var v = Plain.Part(
            Plain.Covariance(
                Bundled.Model(
                    frame,
                    $"{{variance: {fit["variance"].ToJsonString()}, correlation: {fit["correlation"].ToJsonString()}}}"
                )
            ),
            units
        );
        var residuals = Vector<double>.Build.DenseOfEnumerable(
            units.Select(unit => frame.Numbers("trapped")[unit] - (double)fit["mean"]["intercept"])
        );
        Close(
            -((70 * Math.Log(2 * Math.PI)) + v.Cholesky().DeterminantLn + (residuals * v.Solve(residuals))) / 2,
            (double)fit["log_likelihood"]
        );
    }

    [Fact]
    public void Sites_of_their_own_fit_as_they_would_as_a_frame()
    {
        _scratch.CopyData("meuse-grid.csv");
        const string rest =
            "model: {mean: [intercept, dist]}\nfit: {variable: zinc, candidates: [exponential], data: meuse.csv}";
        Assert.Equal(
            Fit(Meuse + rest).ToJsonString(),
            Fit("frame: {path: meuse-grid.csv, id: cell, coordinates: [x, y]}\n" + rest).ToJsonString()
        );
    }

    [Fact]
    public void Candidates_are_ranked_by_AIC_and_the_pasted_model_gives_the_results_of_the_run()
    {
        const string tasks =
            "seed: 1\nframe: lynx.csv\ndraw: {n: 8, design: {type: optimal, estimator: blup}}\nestimate: {variables: [trapped]}\n";
        const string fit = "fit: {variable: trapped, candidates: [independent, {type: arma, p: 2}, ar1]}";
        Scratch.Command("validate", _scratch.Write("check.yaml", tasks + fit)).Succeeds();
        _scratch.Run("run", tasks + fit).Succeeds();
        Assert.Equal(
            ["arma", "ar1", "independent"],
            _scratch.Json("fit.json").AsArray().Select(entry => (string)entry["correlation"]["type"])
        );
        var estimates = _scratch.Text("estimates.csv");
        _scratch.Run("run", tasks + _scratch.Text("model.yaml")).Succeeds();
        Assert.Equal(estimates, _scratch.Text("estimates.csv"));
    }

    [Fact]
    public void Independent_units_with_variance_in_proportion_to_size_give_the_ratio()
    {
        _scratch.CopyData("mu284.csv");
        var frame = Bundled.Frame("mu284.csv");
        var (x, y) = (frame.Numbers("P75"), frame.Numbers("RMT85"));
        var fit = Fit(
            "frame: mu284.csv\nmodel: {mean: [P75], variance: {scale: 9, size: P75}}\nfit: {variable: RMT85, candidates: [independent]}"
        )[0];
        var ratio = y.Sum() / x.Sum();
        Close(ratio, (double)fit["mean"]["P75"]);
        Close(
            x.Zip(y, (size, value) => Math.Pow(value - (ratio * size), 2) / size).Sum() / 283,
            (double)fit["variance"]["scale"]
        );
    }

    [Fact]
    public void The_correlogram_and_the_variogram_follow_their_definitions()
    {
        var phi = (double)Fit("frame: lynx.csv\nfit: {variable: trapped, candidates: [ar1]}")[0]["correlation"]["phi"];
        var lags = _scratch.Csv("correlogram.csv").Take(3).ToList();

        // R's acf(lynx).
        Close([0.711, 0.214, -0.189], lags.Select(row => row.Number("autocorrelation")), 1e-3);
        Close([phi, phi * phi, phi * phi * phi], lags.Select(row => row.Number("fitted")));

        _scratch.Write("line.csv", "x,z\n0,1\n1,2\n2,4\n30,3\n31,7\n");
        Fit("frame: {path: line.csv, coordinates: [x]}\nfit: {variable: z, candidates: [independent]}");
        var first = _scratch.Csv("variogram.csv")[0];
        Close(
            [1, 3, (1 + 4 + 16) / 6.0],
            [first.Number("distance"), first.Number("pairs"), first.Number("semivariance")]
        );
    }

    [Fact]
    public void A_given_parameter_stays_fixed_and_one_at_its_bound_is_reported()
    {
        var outcome = _scratch.Run(
            "fit",
            "frame: lynx.csv\nfit: {variable: trapped, candidates: [exponential, {type: exponential, nugget: 0.3}]}"
        );
        outcome.Ends(0, "nugget at the lower bound");
        Assert.Equal([0, 0.3], _scratch.Json("fit.json").AsArray().Select(fit => (double)fit["correlation"]["nugget"]));
    }

    [Fact]
    public void A_long_series_recovers_its_parameters()
    {
        var (random, y, shock, text) = (new RandomSource(10), 0.0, 0.0, new System.Text.StringBuilder("y\n"));
        for (var t = 0; t < 20_000; t++)
        {
            y = (0.8 * y) + (0.3 * shock) + (shock = random.NextGaussian());
            text.AppendLine(t % 7 == 3 ? "NA" : (1e9 + y).ToString(CultureInfo.InvariantCulture));
        }

        _scratch.Write("long.csv", text.ToString());
        var fit = Fit("frame: long.csv\nfit: {variable: y, candidates: [{type: arma, p: 1, q: 1}]}")[0]["correlation"];

        // About four standard errors of each.
        Assert.Equal(0.8, (double)fit["ar"][0], 0.02);
        Assert.Equal(0.3, (double)fit["ma"][0], 0.04);
    }

    [Fact]
    public void A_third_partys_model_is_fitted_through_the_contract()
    {
        var frame = Bundled.Frame("shewhart.csv");
        var likelihood = new Likelihood(Bundled.Model(frame, "{}"), [.. frame.Numbers("megohms")], FitMethod.Ml);
        var fit = CandidateFit.Of(
            new(new HalfLife(1), null, null, new() { ["type"] = "half-life" }, [], []),
            likelihood,
            search: true,
            default
        );
        var reference = Repository.Reference("fits.json")["shewhart_ar1_ml"];
        Assert.Equal((double)reference["log_likelihood"], fit.Profile.LogLikelihood, 1e-5);
        Close(Math.Log(0.5, (double)reference["parameters"]["Phi"]), (double)fit.Fitted.Options["lags"], 1e-4);
    }

    [Fact]
    public void A_search_that_is_stopped_on_a_slope_has_not_converged() =>
        Assert.False(new BoxMinimiser(x => x[0] > 0.6 ? double.PositiveInfinity : -50 * x[0], 1).Run([0.2]).Converged);

    [Theory]
    [InlineData("y\n1\n1\n1\n1\n", "{variable: y, candidates: [ar1]}", "the same value")]
    [InlineData("y\n1\n2\n", "{variable: y, candidates: [ar1]}", "2 values cannot determine 3 parameters")]
    [InlineData("y\n1\n3\n2\n5\n", "{variable: yy, candidates: [ar1]}", "Did you mean 'y'")]
    [InlineData("y\n1\n3\n2\n5\n", "{variable: y}", "needs `candidates`")]
    [InlineData(
        "y\n1\n2\n3\n4\n5\n",
        "{variable: y, candidates: [ar1]}\nmodel: {mean: [intercept, position]}",
        "exactly"
    )]
    public void Data_that_cannot_be_fitted_are_refused_with_the_reason(string data, string section, string reason)
    {
        _scratch.Write("data.csv", data);
        _scratch.Run("fit", $"frame: data.csv\nfit: {section}").IsRefused(reason);
    }

    private JsonNode Fit(string config)
    {
        _scratch.Run("fit", config).Succeeds();
        return _scratch.Json("fit.json");
    }

    private sealed class HalfLife(double lags) : ICorrelationModel, IFittableCorrelation, ICorrelation
    {
        public ICorrelation Prepare(Frame frame) => this;

        public double Between(int first, int second) => Math.Pow(0.5, Math.Abs(first - second) / lags);

        public IReadOnlyList<FreeParameter> FreeParameters(Frame frame) =>
            [new("lags", 0.1, 100, 10, Logarithmic: true)];

        public FittedCorrelation WithValues(IReadOnlyList<double> values) =>
            new(new HalfLife(values[0]), new Dictionary<string, object> { ["lags"] = values[0] });
    }
}
