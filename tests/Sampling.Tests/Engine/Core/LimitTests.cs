using System.IO.Compression;
using System.Text;

namespace Sampling.Tests.Engine.Core;

/// <summary>Each input is past a limit, and the process may use a heap of only 256 MB.</summary>
public sealed class LimitTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private Outcome Capped(string config)
    {
        var start = _scratch.Program("draw", _scratch.Write("study.yaml", config), "--out", _scratch.Out);
        start.Environment["DOTNET_GCHeapHardLimit"] = "0x10000000";
        return Scratch.Finish(start);
    }

    private Outcome CappedOn(string file, string keys = "") =>
        Capped($"frame: {{path: {file}, {keys}}}\ndraw: {{n: 1, design: srs}}");

    [Fact]
    public void A_huge_config_is_refused() => Capped(new string('#', 5 << 20)).IsRefused("at most 4 MB");

    [Fact]
    public void Deep_nesting_is_refused()
    {
        Capped("a: " + new string('[', 1_000_000)).IsRefused("64 levels");
        Capped(string.Concat(Enumerable.Repeat("- ", 100_000)) + "a").IsRefused("64 levels");
        Capped("a0: &a0 1\n" + string.Concat(Enumerable.Range(1, 200).Select(k => $"a{k}: &a{k} [*a{k - 1}]\n")))
            .IsRefused("64 levels");
    }

    [Fact]
    public void Aliases_that_multiply_are_refused() =>
        Capped(
                "a0: &a0 1\n"
                    + string.Concat(
                        Enumerable
                            .Range(1, 12)
                            .Select(k => $"a{k}: &a{k} [{string.Join(", ", Enumerable.Repeat($"*a{k - 1}", 10))}]\n")
                    )
            )
            .IsRefused("study.yaml:7", "aliases");

    [Theory]
    [InlineData(0)]
    [InlineData(30_000)]
    public void An_endless_line_is_refused(int rowsBefore)
    {
        _scratch.Write(
            "f.csv",
            "a,b\n" + string.Concat(Enumerable.Repeat("1,2\n", rowsBefore)) + new string('x', 40 << 20)
        );
        CappedOn("f.csv").IsRefused($"f.csv:{rowsBefore + 2}", "16 million characters");
    }

    [Fact]
    public void A_gzip_or_workbook_bomb_is_refused()
    {
        var block = Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat(new string('a', 1000) + ",2\n", 1000)));
        void Pour(Stream stream)
        {
            using (stream)
            {
                Enumerable.Range(0, 300).ToList().ForEach(_ => stream.Write(block));
            }
        }

        Pour(new GZipStream(File.Create(_scratch.PathOf("f.csv.gz")), CompressionLevel.Optimal));
        using (var archive = ZipFile.Open(_scratch.PathOf("f.xlsx"), ZipArchiveMode.Create))
        {
            Pour(archive.CreateEntry("xl/sharedStrings.xml").Open());
        }

        CappedOn("f.csv.gz").IsRefused("unpacks to over 64 MB");
        CappedOn("f.xlsx").IsRefused("unpacks to over 64 MB");
    }

    [Fact]
    public void A_wide_frame_costs_memory_only_for_the_columns_in_use()
    {
        // 40 million cells would take 320 MB as numbers.
        using (var file = File.CreateText(_scratch.PathOf("f.csv")))
        {
            file.WriteLine(string.Join(',', Enumerable.Range(0, 1000).Select(column => $"c{column}")));
            var row = string.Join(',', Enumerable.Repeat("7", 1000));
            Enumerable.Range(0, 40_000).ToList().ForEach(_ => file.WriteLine(row));
        }

        CappedOn("f.csv", "coordinates: [c1, c999]").Succeeds();
        Assert.Equal(1003, _scratch.Csv("sample.csv")[0].Cells.Count);
    }

    [Fact]
    public void A_frame_too_big_for_the_memory_is_a_message() =>
        Capped("frame: {units: 200000000}\ndraw: {n: 1, design: srs}").IsRefused("more memory");
}
