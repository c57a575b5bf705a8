using System.Text.Json.Nodes;

namespace Sampling.Tests.Engine.Core;

public sealed class FrameContentTests : IDisposable
{
    private const string BySize = "{type: sampford, probabilities: {type: pps, size: size}}";
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private Outcome Run(string frame, string config, string command = "validate")
    {
        _scratch.Write("f.csv", frame);
        return _scratch.Run(command, config);
    }

    private string Warnings(string frame) => Run(frame, "frame: {path: f.csv, id: id}").Succeeds().Error;

    [Theory]
    [InlineData("a,1\nb,2\nc,3\nd,4\nYhteensä,10\n", "f.csv:6: this row looks like a total")]
    [InlineData("Norway,10.3\na,1.1\nb,2.2\nc,7\n", "f.csv:2: this row looks like a total")]
    [InlineData("a,5\nb,7\nTotal,12\n", "f.csv:4: this row looks like a total")]
    [InlineData("a,5\nb,7\nN,12\nc,20\nd,1\ne,2\nS,23\nall,35\n", "f.csv:4: this row and 1 more look like subtotals")]
    [InlineData("a,5\nb,7\nc,9\nd,3\nSource: our register,\n", "f.csv:6: this row holds only")]
    public void A_row_that_is_no_unit_gets_a_warning_whatever_its_label(string rows, string warning) =>
        Assert.Contains(warning, Warnings("id,size\n" + rows), StringComparison.Ordinal);

    [Theory]
    [InlineData("1 2 3")]
    [InlineData("10 20 30 10 20 30")]
    [InlineData("0 0 1 0 0 1 0 1 0 0 0 3")]
    [InlineData("-4 3 2 -1 5 5")]
    public void Numbers_that_add_up_by_chance_get_none(string sizes) =>
        Assert.Equal("", Warnings("id,size\n" + string.Concat(sizes.Split(' ').Select((size, k) => $"u{k},{size}\n"))));

    [Fact]
    public void A_total_under_a_large_frame_is_found_in_a_column_that_is_not_used()
    {
        const int Count = 120_000;
        var rows = string.Concat(Enumerable.Range(1, Count).Select(k => $"{k},2\n"));
        Assert.Contains(
            "looks like a total",
            Warnings($"id,size\n{rows}Razem,{2 * Count}\n"),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("arable", "Arable", "letter case")]
    [InlineData("clay", "clay.", "a full stop")]
    [InlineData("clay", "ｃｌａｙ", "Unicode form")]
    [InlineData("dry heath", "dry\u00A0 heath", "spacing")]
    [InlineData("Rh\u00F6n", "Rho\u0308n", "Unicode form")]
    [InlineData("Vi\u1EC7t", "Vie\u0302\u0323t", "Unicode form")]
    [InlineData("\uD55C", "\u1112\u1161\u11AB", "Unicode form")]
    public void Labels_that_nearly_agree_are_both_named(string one, string other, string difference) =>
        Run(
                $"id,use\n1,{one}\n2,{one}\n3,{other}\n4,{other}\n",
                "frame: f.csv\ndraw: {n: 4, design: {type: stratified, by: use}}"
            )
            .Ends(0, $"'{one}' (", $"'{other}' (", $"f.csv:4) differ only in {difference},");

    [Fact]
    public void A_repeated_name_is_a_mistake_only_where_it_is_used()
    {
        const string Frame = "id,size,size\na,1,5\nb,2,6\n";
        Run(Frame, $"frame: f.csv\ndraw: {{n: 1, design: {BySize}}}")
            .IsRefused("study.yaml:2", "two columns are named 'size'");
        Run(Frame, "frame: f.csv\ndraw: {n: 2, design: srs}", "draw").Succeeds();
        Assert.Equal(["5", "6"], _scratch.Csv("sample.csv").Select(row => row["size_2"]));
    }

    [Theory]
    [InlineData("validate")]
    [InlineData("run")]
    public void The_mistakes_of_a_config_and_of_its_data_come_together(string command) =>
        Run(
                "id,x,y,size\na,1,1,1\nb,2o,2,2\nb,3,?,3\nd,4\n,5,5,five\nf,6,6,6\n",
                $$"""
                frame: {path: f.csv, id: id, coordinates: [x, y]}
                draw: {n: 2, design: {{BySize}}}
                estimate: {variables: [x], level: 95, observations: lab.csv}
                """,
                command
            )
            .IsRefused(
                "study.yaml:3",
                "f.csv:3: '2o'",
                "f.csv:4: '?'",
                "f.csv:4: duplicate id",
                "f.csv:5: this row has 2",
                "f.csv:6: 'five'",
                "f.csv:6: this unit has no id"
            );

    [Fact]
    public void A_mistake_in_the_frame_section_hides_neither_columns_nor_cells() =>
        Run(
                "id,size\na,x\nb,2\n",
                $"frame: {{path: f.csv, idd: id}}\ndraw: {{n: 1, design: {BySize}}}\ncompare: {{variable: sise, n: 1, designs: [srs]}}"
            )
            .IsRefused("unknown key 'idd'", "no column 'sise'", "f.csv:2: 'x'");

    [Fact]
    public void A_bad_cell_hides_neither_the_empty_ones_nor_a_missing_file() =>
        Run(
                "id,x,size\na,oops,1\nb,2,\nc,3,\n",
                $"frame: {{path: f.csv, coordinates: [x]}}\ndraw: {{n: 1, design: {BySize}}}\nestimate: {{variables: [v], observations: lab.csv}}",
                "run"
            )
            .IsRefused(
                "f.csv:2: 'oops'",
                "f.csv:3: unit '2' has no value",
                "f.csv:4: unit '3' has no value",
                "no file"
            );

    [Fact]
    public void A_sample_that_was_drawn_before_a_correction_keeps_the_reading_of_its_day()
    {
        const string Tasks =
            "seed: 1\ndraw: {n: 2, design: srs}\nestimate: {variables: ['1 2'], categorical: ['1 2']}\n";
        Run("1 2\n3 4\n5 6\n7 8\n", Tasks + "frame: {path: f.csv, spaces: false}", "draw").Succeeds();
        var manifest = _scratch.Json("manifest.json");
        RemoveKey(manifest, "spaces");
        _scratch.Write("out/manifest.json", manifest.ToJsonString());
        _scratch.Run("estimate", Tasks + "frame: f.csv").Ends(0, "is read as it was at the `draw`");
        Scratch.Command("verify", _scratch.Out).Succeeds();
    }

    private static void RemoveKey(JsonNode node, string key)
    {
        (node as JsonObject)?.Remove(key);
        var children = (node as JsonObject)?.Select(pair => pair.Value) ?? (node as JsonArray) ?? [];
        children.ToList().ForEach(child => RemoveKey(child, key));
    }
}
