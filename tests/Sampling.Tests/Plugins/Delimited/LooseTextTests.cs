using System.Text;

namespace Sampling.Tests.Plugins.Delimited;

public sealed class LooseTextTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private Frame Read(string text, string file = "f.txt") => Bundled.Frame(_scratch.Write(file, text));

    private Outcome Validate(byte[] bytes, string keys = "")
    {
        _scratch.Write("f.csv", bytes);
        return _scratch.Run("validate", $"frame: {{path: f.csv, id: name, {keys}}}").Succeeds();
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void An_inch_mark_is_text_and_a_quoted_cell_is_still_quoted(string end)
    {
        var frame = Read(
            "a,b,c\n1,\"x, y\",1\n2,5\" pipe,2\n3,\"two \"\"\nlines\",3\n4,6\",7\"\n5,z,5\n".Replace(
                "\n",
                end,
                StringComparison.Ordinal
            )
        );
        Assert.Equal(["x, y", "5\" pipe", $"two \"{end}lines", "6\"", "z"], frame.Cells("b"));
        Assert.EndsWith("f.txt:7", frame.Locate(4), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("f.txt", "640617.5 3465240.5 1\n641067.5 3465240.5 2\n641517.5 3465240.5 3\n")]
    [InlineData("f.xyz", "# grid\n  10.5    7  1\n 200.5  \t 8  2 \r\n\n3000.5    9  3")]
    [InlineData("f.xyz", "100,200,1\n100,300,2\n100,400,3\n")]
    public void A_list_of_points_without_a_header_keeps_its_first_row(string file, string text) =>
        Assert.Equal([1, 2, 3], Read(text, file).Numbers("column_3").ToArray());

    [Theory]
    [InlineData("X Y z\n0.5 0.5 1\n1.5 0.5 2\n")]
    [InlineData("\"name\" \"z\"\n\"1\" \"a b\" 1\n\"2\" \"c\" 2\n")]
    [InlineData("\"name\"\t\"z\"\n\"1\"\t\"a b\"\t1\n\"2\"\t\"c\"\t2\n")]
    public void Spaces_may_part_cells_and_R_may_add_row_names(string text) =>
        Assert.Equal([1, 2], Read(text).Numbers("z").ToArray());

    [Theory]
    [InlineData("full name\nAnn Lee\nBo Ek\n")]
    [InlineData("total sales\n1 234\n12 345\n")]
    [InlineData("day\n2021 09 24\n2021 09 25\n")]
    public void One_column_with_spaces_in_it_stays_one(string text) =>
        Assert.Equal(
            text.Split('\n')[1..^1],
            Bundled.Frame(_scratch.Write("f.txt", text), $"id: {text.Split('\n')[0]}").Cells(text.Split('\n')[0])
        );

    [Theory]
    [InlineData("s1,1137,22.5\ns2,1274,24.2\ns3,1411,26.3\n", true)]
    [InlineData("site,2019,2021\ns2,1274,24.2\ns3,1411,26.3\n", false)]
    public void A_header_that_looks_like_data_gets_a_warning(string text, bool warns)
    {
        _scratch.Write("f.csv", text);
        Assert.Equal(
            warns,
            _scratch
                .Run("validate", "frame: f.csv")
                .Succeeds()
                .Error.Contains("`header: false`", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(1251, "Москва|Юг", true)]
    [InlineData(866, "Москва|Тверь", true)]
    [InlineData(1253, "Αθήνα|Κρήτη", true)]
    [InlineData(932, "東京|大阪", true)]
    [InlineData(936, "北京|上海", true)]
    [InlineData(950, "台北|高雄", true)]
    [InlineData(949, "서울|부산", true)]
    [InlineData(1250, "Łódź|Białystok", true)]
    [InlineData(1252, "Rhön|São João|l’Haÿ|Þórshöfn|Jämsä|« Été »|20 °C|5 µg/m³|€ 5|à|1º", false)]
    public void Text_in_another_code_page_gets_a_warning_that_names_the_option(int page, string names, bool warns)
    {
        var bytes = CodePagesEncodingProvider
            .Instance.GetEncoding(page)
            .GetBytes("name,v\n" + names.Replace("|", ",1\n", StringComparison.Ordinal) + ",1\n");
        Assert.Equal(warns, Validate(bytes).Error.Contains("`encoding`", StringComparison.Ordinal));
        Assert.Equal("", Validate(bytes, $"encoding: cp{page}").Error);
        Assert.Equal(names.Split('|'), Bundled.Frame(_scratch.PathOf("f.csv"), $"encoding: cp{page}").Cells("name"));
    }

    [Fact]
    public void A_replacement_character_gets_a_warning_however_it_came()
    {
        Validate(Encoding.Latin1.GetBytes("name,v\na,1\nRhön,2\n"), "encoding: utf-8").Ends(0, "f.csv:3", "`encoding`");
        Validate("name,v\na,Rh\uFFFDn\n"u8.ToArray());
        _scratch.Run("draw", "frame: f.csv\ndraw: {n: 1, design: srs}").Ends(0, "f.csv:2: 'Rh\uFFFDn'");
    }
}
