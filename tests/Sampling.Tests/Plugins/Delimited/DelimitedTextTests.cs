using System.Globalization;
using System.IO.Compression;
using System.Text;
using CsCheck;
using Sampling.Engine.Analysis.Advising;

namespace Sampling.Tests.Plugins.Delimited;

public sealed class DelimitedTextTests : IDisposable
{
    private const string Clean = "id,name,size\n007,Zoë,1234.5\n7,Ann,2\n1.10,Bo,\n8,Cy,-0.25\n";
    private readonly Scratch _scratch = new();

    public static TheoryData<string> Saved { get; } =
    [
        Clean.ReplaceLineEndings("\r\n"),
        Clean.ReplaceLineEndings("\r"),
        Clean.TrimEnd(),
        Clean.Replace(',', '\t'),
        Clean.Replace(',', ';'),
        Clean.Replace(',', '|'),
        Clean.Replace(",", " , ", StringComparison.Ordinal),
        Clean.Replace("\n", "\n\n,,\n", StringComparison.Ordinal),
        Clean.Replace("\n", ",,\n", StringComparison.Ordinal),
        "\n\nSoil survey\nMade in May, by \"us\n\n" + Clean,
        "Soil, survey, of, May, 2020\n" + Clean,
        "Soil survey,,\n,,\n" + Clean,
        "sep=;\n" + Clean.Replace(',', ';'),
        "ID,Name,SIZE\n\"007\",\"Zoë\",\"1,234.5\"\n7,Ann,2\n1.10,Bo,NA\n8,Cy,-0.25\n",
        "id;name;size\n007;Zoë;1.234,5\n7;Ann;2\n1.10;Bo;#N/A\n8;Cy;-0,25\n",
        "id\tname\tsize\n007\tZoë\t1\u00A0234,5\n7\tAnn\t2\n1.10\tBo\t\n8\tCy\t\u22120,25\n",
        "id,name,size\n007,Zoë,\"1234,5\"\n7,Ann,2\n1.10,Bo,\n8,Cy,\"-0,25\"\n",
    ];

    public void Dispose() => _scratch.Dispose();

    private static byte[] Gzip(string text)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        return packed.ToArray();
    }

    private static void AssertClean(Frame frame)
    {
        Assert.Equal(["007", "7", "1.10", "8"], Enumerable.Range(0, frame.Count).Select(frame.Id));
        Assert.Equal("Zoë", frame.Text("name")[0].ToString());
        Assert.Equal([1234.5, 2, double.NaN, -0.25], frame.NumbersOrMissing("size").ToArray());
        Assert.Equal("1234.5", frame.Text("size")[0].ToString());
        Assert.Equal(3, frame.Columns.Count);
    }

    private Frame Read(string text, string keys = "") => Bundled.Frame(_scratch.Write("f.csv", text), keys);

    private string Refusal(string text, string column) =>
        Assert.ThrowsAny<InputException>(() => Read(text).NumbersOrMissing(column)).Message;

    [Theory]
    [MemberData(nameof(Saved))]
    public void A_file_as_people_save_it_reads_as_the_clean_one(string text) => AssertClean(Read(text, "id: id"));

    [Fact]
    public void The_encoding_and_gzip_are_detected()
    {
        Encoding[] marked = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32];
        byte[][] forms =
        [
            .. marked.Select(encoding => (byte[])[.. encoding.Preamble, .. encoding.GetBytes(Clean)]),
            Encoding.Unicode.GetBytes(Clean),
            Encoding.Latin1.GetBytes(Clean),
            Gzip(Clean),
        ];
        Assert.All(forms, bytes => AssertClean(Bundled.Frame(_scratch.Write("f.csv.gz", bytes), "id: id")));
    }

    [Fact]
    public void A_Windows_accent_far_down_the_file_is_read()
    {
        var frame = Bundled.Frame(
            _scratch.Write(
                "f.csv",
                [
                    .. Encoding.ASCII.GetBytes("a,b\n" + string.Concat(Enumerable.Repeat("x,1\n", 100_000))),
                    0x80,
                    0xE9,
                    .. ",2\n"u8,
                ]
            )
        );
        Assert.Equal("€é", frame.Text("a")[100_000].ToString());
    }

    [Fact]
    public void A_gzip_file_that_was_cut_short_is_not_a_shorter_frame()
    {
        var packed = Gzip("a\n" + string.Join('\n', Enumerable.Range(0, 200_000)));
        _scratch.Write("f.csv.gz", packed[..(packed.Length / 2)]);
        Scratch
            .Finish(_scratch.Program("validate", _scratch.Write("s.yaml", "frame: f.csv.gz")))
            .IsRefused("f.csv.gz", "cut short");
    }

    [Theory]
    [InlineData("id;v\na;1.234\nb;2.500\n", "point", 1.234)]
    [InlineData("id;v\na;1.234\nb;2.500\n", "comma", 1234)]
    [InlineData("id,v\na,\"1,234\"\nb,12\n", "point", 1234)]
    [InlineData("id\tv\na\t1,234\nb\t12\n", "comma", 1.234)]
    public void An_ambiguous_number_names_the_option_that_settles_it(string text, string mark, double value)
    {
        Assert.Matches("f.csv:2: .*ambiguous.*`decimal: point`", Refusal(text, "v"));
        Assert.Equal(value, Read(text, $"decimal: {mark}").Numbers("v")[0]);
    }

    [Fact]
    public void Another_column_can_settle_an_ambiguous_number()
    {
        Assert.Equal(1234, Read("v;w\n1.234;0,5\n2.500;1\n").Numbers("v")[0]);
        Assert.Equal(1234, Read("v,w\n\"1,234\",0.5\n7,1\n").Numbers("v")[0]);
        Assert.Equal([1.5, 2.25], Read("v\n1,5\n2,25\n").Numbers("v").ToArray());
    }

    [Theory]
    [InlineData("a,b\n1,2\n3\n5,6\n7,8\n", "f.csv:3: this row has 1 cell,")]
    [InlineData("a,b\n1,2\n3,4,5\n5,6\n7,8\n", "f.csv:3: this row has 3 cells")]
    [InlineData("a,b\n1,x\n2,\"y\n3,z\n", "f.csv:3: a quote")]
    [InlineData("a,b\n1,1,2\n2,3,4\n3,5,6\n", "f.csv:2: this is the first row with 3 cells")]
    [InlineData("a,b;c\n1,2;3\n", "`delimiter`")]
    [InlineData("a;b\n1.5;1\n2,5;1\n3;1.5\n", "f.csv:3: '2,5' in column 'a'")]
    [InlineData("PK\u0003\u0004", "workbook")]
    public void No_row_is_lost_or_misread_in_silence(string text, string message) =>
        Assert.Contains(message, Refusal(text, "a"), StringComparison.Ordinal);

    [Fact]
    public void Options_settle_the_header_and_the_quotes()
    {
        Assert.Equal([1, 3], Read("1,2\n3,4\n", "header: false").Numbers("column_1").ToArray());
        Assert.Equal([5], Read("p,q\nr,s\na,b\n5,6\n", "skip: 2").Numbers("a").ToArray());
        Assert.Equal(2, Read("a,b\n1,5\" pipe\n3,6\" pipe\n", "quotes: false").Count);
    }

    [Fact]
    public void Any_table_in_any_dialect_reads_back()
    {
        var row = Gen.Select(Gen.String[Gen.Char["ab ,;\t\"\né'"], 0, 6], Gen.Int[-99_999_999, 99_999_999]);
        Gen.Select(
                row.Array[1, 12],
                Gen.OneOfConst(",", ";", "\t"),
                Gen.OneOfConst(".", ","),
                Gen.Bool,
                Gen.OneOfConst("\n", "\r\n")
            )
            .Sample(
                (rows, delimiter, mark, grouped, end) =>
                {
                    var style = new NumberFormatInfo
                    {
                        NumberDecimalSeparator = mark,
                        NumberGroupSeparator = mark == "." ? "," : ".",
                    };
                    string Line(params string[] cells) =>
                        string.Join(
                            delimiter,
                            cells.Select(cell =>
                                cell.Any((delimiter + "\"\n").Contains)
                                    ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                                    : cell
                            )
                        ) + end;
                    var frame = Read(
                        Line("key", "text", "number")
                            + string.Concat(
                                rows.Select(entry =>
                                    Line("k", entry.Item1, (entry.Item2 / 100m).ToString(grouped ? "N2" : "F2", style))
                                )
                            )
                    );
                    Assert.Equal(rows.Select(entry => entry.Item2 / 100.0), frame.Numbers("number"));
                    Assert.Equal(
                        rows.Select(entry => entry.Item1.Trim()),
                        Enumerable.Range(0, frame.Count).Select(unit => frame.Text("text")[unit].ToString())
                    );
                },
                seed: "0000000000C3",
                iter: 1000,
                threads: 1
            );
    }

    [Fact]
    public void Any_bytes_end_in_a_result_or_in_bad_input()
    {
        byte[][] pieces =
        [
            .. "a|b|1|234|.|,|;|\t|\n|\r|\"| |-|e|NA|sep=;\n|\0|é".Split('|').Select(Encoding.UTF8.GetBytes),
            [0xFF, 0xFE],
            [0xEF, 0xBB, 0xBF],
            [0x1F, 0x8B],
            [0xC3],
        ];
        Gen.Select(Gen.OneOfConst("", "a,b\n", "a;b\n1;2\n"), Gen.OneOfConst(pieces).Array[0, 25])
            .Sample(
                (header, parts) =>
                {
                    var path = _scratch.Write(
                        "f.csv",
                        [.. Encoding.UTF8.GetBytes(header), .. parts.SelectMany(part => part)]
                    );
                    var outcome = Scratch.Command(Bundled.Registry, "init", path);
                    Assert.True(outcome.ExitCode is 0 or 2, outcome.Error);
                },
                seed: "0000000000D4",
                iter: 3000,
                threads: 1
            );
    }
}
