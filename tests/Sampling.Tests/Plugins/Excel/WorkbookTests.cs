using System.IO.Compression;
using System.Xml.Linq;

namespace Sampling.Tests.Plugins.Excel;

public sealed class WorkbookTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [NeedsProgram("soffice")]
    public void Dates_and_times_of_a_1904_workbook_are_those_that_LibreOffice_was_given()
    {
        _scratch.Write(
            "f.fods",
            """
            <?xml version="1.0" encoding="UTF-8"?>
            <office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0" xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0" xmlns:style="urn:oasis:names:tc:opendocument:xmlns:style:1.0" xmlns:number="urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0" office:version="1.2" office:mimetype="application/vnd.oasis.opendocument.spreadsheet">
            <office:automatic-styles>
            <number:date-style style:name="N1"><number:year/><number:month/><number:day/></number:date-style>
            <number:time-style style:name="N2"><number:hours/><number:text>:</number:text><number:minutes/></number:time-style>
            <style:style style:name="day" style:family="table-cell" style:data-style-name="N1"/>
            <style:style style:name="time" style:family="table-cell" style:data-style-name="N2"/>
            </office:automatic-styles>
            <office:body><office:spreadsheet>
            <table:calculation-settings><table:null-date table:date-value="1904-01-01"/></table:calculation-settings>
            <table:table table:name="s">
            <table:table-row><table:table-cell office:value-type="string"><text:p>when</text:p></table:table-cell></table:table-row>
            <table:table-row><table:table-cell table:style-name="day" office:value-type="date" office:date-value="2021-09-24"/></table:table-row>
            <table:table-row><table:table-cell table:style-name="day" office:value-type="date" office:date-value="1904-01-20"/></table:table-row>
            <table:table-row><table:table-cell table:style-name="time" office:value-type="time" office:time-value="PT10H30M00S"/></table:table-row>
            </table:table></office:spreadsheet></office:body></office:document>
            """
        );
        _scratch.Office("xlsx", "f.fods");
        var path = _scratch.PathOf("converted/f.xlsx");
        Assert.Equal(["2021-09-24", "1904-01-20", "10:30:00"], Bundled.Frame(path).Cells("when"));
        Assert.Equal("2017-09-23", Bundled.Frame(path, "exact-cells: false").Cells("when")[0]);
    }

    [Fact]
    public void Text_cells_may_have_decimal_commas_and_merged_rows_get_a_warning()
    {
        var path = Repository.Written("openpyxl.xlsx");
        var frame = Bundled.Frame(path);
        Assert.Equal([1.5, 2.25, 1234.5], frame.Numbers("cd").ToArray());
        Assert.Equal([1234, 0.5, 3], frame.Numbers("zn").ToArray());
        Assert.Equal(["2021-09-24", "10:30:00", ""], frame.Cells("day"));
        _scratch.Run("validate", $"frame: '{path}'").Ends(0, "openpyxl.xlsx:2", "'group' are merged");
    }

    [Fact]
    public void A_written_workbook_is_well_formed_and_keeps_every_cell()
    {
        string[] notes = ["A_x0041_", "a\u0001b\uFFFE", "_x000D_x000D_"];
        string[] codes = ["12E3", "1E5", "7"];
        string[] longs = ["-9007199254740993", "1", "2"];
        _scratch.Write(
            "f.csv",
            "note,code,long,size\n" + string.Concat(notes.Select((note, k) => $"{note},{codes[k]},{longs[k]},1.5e-3\n"))
        );
        _scratch.Run("draw", "frame: f.csv\ndraw: {n: 3, design: srs, formats: xlsx}").Succeeds();
        var path = Path.Combine(_scratch.Out, "sample.xlsx");
        using (var archive = ZipFile.OpenRead(path))
        {
            Assert.All(archive.Entries, entry => Assert.NotNull(XDocument.Load(entry.Open()).Root));
        }

        var frame = Bundled.Frame(path);
        Assert.Equal(notes, frame.Cells("note"));
        Assert.Equal(codes, frame.Cells("code"));
        Assert.Equal(longs, frame.Cells("long"));
        Assert.Equal("0.0015", frame.Cells("size")[0]);
    }

    [Theory]
    [InlineData("id\tsize\n1\t2\n", "`format: csv`")]
    [InlineData("<html><table></table></html>", "web page")]
    public void Text_under_the_name_of_a_workbook_is_named(string content, string advice)
    {
        _scratch.Write("f.xls", content);
        _scratch.Run("validate", "frame: f.xls").IsRefused("f.xls", advice);
    }
}
