namespace Sampling.Tests.Engine.Tasks;

/// <summary>What became of the sampled units. The expected values are worked out by hand.</summary>
public sealed class FieldworkTests : IDisposable
{
    // Six of twelve sites, each with the weight 2.
    private const string Given = "draw: {n: 6, design: srs}";
    private const string Status =
        "status: {column: status, ineligible: [dry], non-response: [refused], unknown: [lost]}";

    private readonly Scratch _scratch = new();

    public FieldworkTests()
    {
        var sites = Enumerable
            .Range(1, 12)
            .Select(site => $"{site},{site * 37 % 101},{site * 53 % 97},{(site <= 6 ? "A" : "B")}\n");
        _scratch.Write("frame.csv", "site,x,y,zone\n" + string.Concat(sites));
        _scratch.Write("ids.csv", "site\n1\n2\n3\n7\n8\n9\n");
    }

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("1,dry,\n2,Dry,\n3,ok,1\n7,ok,2\n8,ok,3\n9,ok,4", 20, 2.5, 1, 4 / 6.0)]
    [InlineData("1,dry,\n2,dry,\n3,refused,\n7,ok,2\n8,ok,3\n9,ok,4", 24, 3, 0.75, 4 / 6.0)]
    [InlineData("1,dry,\n2,dry,\n3,lost,\n7,ok,2\n8,ok,3\n9,ok,4", 21.6, 3, 3 / 3.6, 0.6)]
    public void Ineligible_units_keep_their_weight_and_take_none_from_eligible_ones(
        string rows,
        double total,
        double mean,
        double response,
        double eligibility
    )
    {
        Estimate($"site,status,cd\n{rows}", $"variables: cd, {Status}").Ends(0, "response rate");
        Close([total, mean], Estimates());
        var figures = _scratch.Json("manifest.json")["diagnostics"];
        Close([response, eligibility], [(double)figures["response_rate"], (double)figures["eligibility_rate"]]);
        Close(12, _scratch.Csv("weights.csv").Sum(row => row.Number("final_weight")));
    }

    [Fact]
    public void A_measured_unit_that_is_not_used_is_named()
    {
        Estimate("site,status,cd\n1,dry,5\n2,ok,1\n3,ok,1\n7,ok,2\n8,ok,3\n9,ok,4\n12,ok,9", $"variables: cd, {Status}")
            .Ends(0, "unit '12' (not in the sample)", "unit '1' (ineligible)");
        Assert.Equal(["12", "1"], _scratch.Csv("unused.csv").Select(row => row["site"]));
    }

    [Fact]
    public void A_status_without_values_that_is_in_no_list_is_refused() =>
        Estimate(
                "site,status,cd\n1,refsued,\n2,ok,1\n3,ok,1\n7,ok,2\n8,ok,3\n9,ok,4",
                $"variables: cd, {Status}, missing: reweight"
            )
            .IsRefused("field.csv:2", "Did you mean 'refused'?");

    [Theory]
    [InlineData("run")]
    [InlineData("estimate")]
    public void Measured_reserves_count_and_one_that_is_skipped_is_warned_of(string command)
    {
        const string Draw =
            "seed: 1\nframe: {path: frame.csv, id: site, coordinates: [x, y]}\n"
            + "draw: {n: 6, design: {type: stratified, by: zone, within: {type: grts, reserve: 2}}}\n";
        _scratch.Run("draw", Draw).Succeeds();
        var drawn = _scratch.Csv("sample.csv");
        var spare = _scratch.Csv("reserve.csv").FindAll(row => row["zone"] == "A");
        var rows = drawn
            .Select(row => $"{row["site"]},ok,{(row["zone"] == "A" ? 1 : 10)}\n")
            .Append($"{spare[1]["site"]},ok,5\n");
        _scratch.Write("field.csv", "site,status,cd\n" + string.Concat(rows));
        const string Keys = "estimate: {variables: cd, observations: field.csv";

        // Zone A has four sites of weight 6/4, and zone B three of weight 2.
        _scratch.Run(command, Draw + Keys + "}").Ends(0, $"out of order: the unit '{spare[0]["site"]}'");
        Close([72, 6], Estimates());
        Scratch.Command("verify", _scratch.Out).Succeeds();
        _scratch
            .Run(command, Draw + Keys + ", reserves: ignore}")
            .Ends(0, $"unit '{spare[1]["site"]}' (of the reserve)");
        Close([66, 5.5], Estimates());
    }

    [Fact]
    public void A_question_that_does_not_apply_is_no_non_response()
    {
        const string Field = "site,job,wage\n1,no,\n2,no,\n3,yes,10\n7,yes,20\n8,yes,30\n9,yes,";
        Estimate(Field + "40", "variables: wage").IsRefused("where: {job: {not: [no]}}");
        Estimate(Field + "40", "variables: wage, missing: reweight").Ends(0, "may not be non-response");
        Assert.All(_scratch.Csv("estimates.csv"), row => Assert.Contains("'job'", row["caution"]));

        // The wages are 0, 0, 10, 20, 30 and 40 as a total sees them, whose variance is 800/3.
        Estimate(Field + "40", "variables: {name: wage, where: {job: yes}}").Succeeds();
        Close([200, 25], Estimates());
        Close(Math.Sqrt(144 * 0.5 * 800 / 3 / 6), _scratch.Csv("estimates.csv")[0].Number("standard_error"));

        // A missing wage's weight goes to those with a job alone.
        Estimate(
                Field + "-9999.0",
                "variables: {name: wage, where: {job: yes}}, missing-codes: -9999, missing: reweight"
            )
            .Succeeds();
        Close([160, 20], Estimates());
    }

    [Fact]
    public void A_likely_code_for_a_missing_value_is_warned_of() =>
        Estimate("site,cd\n1,1\n2,-9999\n3,2\n7,3\n8,4\n9,5", "variables: cd")
            .Ends(0, "field.csv:3", "missing-codes: [-9999]");

    [Theory]
    [InlineData("site,cd\n1,<0.5\n2,< 0.5\n3,1\n7,2\n8,3\n9,5.5", "half")]
    [InlineData("site;cd\n1;<0,5\n2;<0,5\n3;1\n7;2\n8;3\n9;5,5", "half")]
    [InlineData("site,cd\n1,ND\n2,<LOD\n3,1\n7,2\n8,3\n9,5.5", "{rule: half, limit: 0.5}")]
    [InlineData("site,cd\n1,<0.5 mg/kg\n2,<0.5 mg/kg\n3,1 mg/kg\n7,2 mg/kg\n8,3 mg/kg\n9,5.5 mg/kg", "half")]
    public void Values_below_a_detection_limit_need_a_rule_and_show_how_much_it_matters(string field, string rule)
    {
        var refused = Estimate(field, "variables: cd").IsRefused("field.csv:2", "detection limit", "below-limit: half");
        Assert.DoesNotContain("empty", refused.Error);
        Estimate(field, $"variables: cd, statistics: total, below-limit: {rule}").Succeeds();
        var row = _scratch.Csv("detection-limits.csv").Single();
        Close([24, 23, 25, 2], new[] { "estimate", "with_zero", "with_limit", "below_limit" }.Select(row.Number));
    }

    [Fact]
    public void A_last_stage_from_the_field_gets_the_weights_and_the_variance_of_two_stages()
    {
        _scratch.Write("ids.csv", "site\n1\n2\n3\n");
        const string Field = "site,house,listed,y\n1,1,4,1\n1,2,4,3\n2,1,10,4\n2,2,10,8\n3,,0,";
        const string Draw = "draw: {n: 3, design: srs}";
        Estimate(Field, "variables: y", Draw).IsRefused("listed: COLUMN");
        Estimate(Field, "variables: y, listed: {count: listed, id: house}", Draw).Succeeds();

        // The villages' totals are 8, 60 and 0, with the variance 3184/3. Within them the variances are 2 and 8.
        var between = 144 * 0.75 * 3184 / 3 / 3;
        var within = 4 * ((16 * 0.5 * 2 / 2) + (100 * 0.8 * 8 / 2));
        Close([272, 68 / 14.0], Estimates());
        Close(Math.Sqrt(between + within), _scratch.Csv("estimates.csv")[0].Number("standard_error"));

        Estimate(Field.Replace("3,,0,", ""), "variables: y, listed: listed", Draw)
            .IsRefused("no row for the sampled unit '3'");
        Estimate(Field.Replace("3,,0,", ""), "variables: y, listed: listed, missing: reweight", Draw)
            .Ends(0, "no listing was made");
        Close([408, 68 / 14.0], Estimates());
        Estimate(Field.Replace("2,2,10", "2,2,11"), "variables: y, listed: listed", Draw)
            .IsRefused("field.csv:5", "must agree");
    }

    [Fact]
    public void Several_breakdowns_come_in_one_table_and_strata_differ_by_their_own_errors()
    {
        Estimate(
                "site,sex,cd\n1,f,1\n2,m,2\n3,f,6\n7,m,4\n8,f,8\n9,m,9",
                "variables: cd, statistics: mean, breakdowns: [zone, sex, [zone, sex]], differences: [[B, A]]",
                "draw: {n: 6, design: {type: stratified, by: zone}}"
            )
            .Succeeds();
        Assert.Equal(
            ["", "A", "B", "f", "m", "A/f", "A/m", "B/f", "B/m"],
            _scratch.Csv("estimates.csv").Select(row => row["domain"])
        );
        var difference = _scratch.Csv("differences.csv").Single();
        Close([4, Math.Sqrt(2 * 0.5 * 7 / 3)], [difference.Number("estimate"), difference.Number("standard_error")]);
    }

    [Theory]
    [InlineData("{type: greg, categories: zone, on: x}", "{type: calibrate, totals: {zone: counts, x: total}}")]
    [InlineData("{type: greg, categories: zone}", "{type: rake, totals: [zone]}")]
    public void Calibration_to_the_frame_is_the_regression_estimator(string estimator, string step)
    {
        const string Field = "site,cd\n1,1\n2,2\n3,6\n7,4\n8,8\n9,9";
        double[] Figures(string keys)
        {
            Estimate(Field, $"variables: cd, statistics: total, {keys}").Succeeds();
            return [.. new[] { "estimate", "standard_error", "lower" }.Select(_scratch.Csv("estimates.csv")[0].Number)];
        }

        Close(Figures($"estimator: {estimator}"), Figures($"weighting: {step}"), 1e-9);
    }

    private List<double> Estimates() => _scratch.Csv("estimates.csv").ConvertAll(row => row.Number("estimate"));

    private Outcome Estimate(string field, string keys, string draw = Given)
    {
        _scratch.Write("field.csv", field + "\n");
        return _scratch.Run(
            "estimate",
            $"seed: 1\nframe: {{path: frame.csv, id: site}}\n{draw}\nestimate: {{sample: ids.csv, observations: field.csv, {keys}}}"
        );
    }
}
