namespace Sampling.Tests.Plugins.StatFiles;

public sealed class StatFileTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public static TheoryData<string> Files { get; } = ["haven-14.dta", "haven.sav", "haven.zsav"];

    public void Dispose() => _scratch.Dispose();

    private static void AssertAsWritten(string path)
    {
        var frame = Bundled.Frame(path, "id: id");
        Assert.Equal(["007", "7", "Zoë", "x"], frame.Cells("id"));
        Assert.Equal([1234.5, -0.25, double.NaN, 1e12], frame.NumbersOrMissing("income").ToArray());
        Assert.Equal(["2021-09-24", "1950-01-01", "", "2000-02-29"], frame.Cells("day"));
        Assert.Equal(["2021-09-24T10:30:01", "1959-12-31T23:59:59", "", "2000-02-29"], frame.Cells("moment"));
        Assert.Equal(["Rhön", "Springfield (2)", "Springfield (3)", "4"], frame.Cells("region"));
        Assert.Equal([1, 2, 3, 4], frame.Numbers("region").ToArray());
        Assert.Equal([30, double.NaN, double.NaN, 99], frame.NumbersOrMissing("age").ToArray());
        Assert.Equal(["30", "", "", "99 or over"], frame.Cells("age"));
        if (frame.Has("note"))
        {
            var text = string.Join(' ', Enumerable.Repeat("Ærø and Ölüdeniz,", 40));
            Assert.Equal([text, "", "short", text], frame.Cells("note"));
        }

        Assert.Equal("Refused", Bundled.Frame(path, "keep-missing: true").Cells("age")[1]);
        Assert.Equal(["1", "2", "3", "4"], Bundled.Frame(path, "labels: false").Cells("region"));
    }

    private void R(params string[] args) => _scratch.Tool("env", ["LC_ALL=C.UTF-8", "Rscript", .. args]);

    [Theory]
    [MemberData(nameof(Files))]
    public void Values_labels_missing_codes_and_dates_are_as_they_were_written(string file) =>
        AssertAsWritten(Repository.Written(file));

    [Fact]
    public void Texts_of_SPSS_have_labels_and_missing_values_too()
    {
        var frame = Bundled.Frame(Repository.Written("haven.sav"));
        Assert.Equal(["Yes", "No", "", "Yes"], frame.Cells("answer"));
        Assert.Equal(["Sure", "not-at-all", "", "maybe"], frame.Cells("long_answer_name"));
    }

    [NeedsProgram("Rscript")]
    public void Every_version_that_R_writes_reads_as_haven_reads_it()
    {
        const string RandomTables = """
            source(commandArgs(TRUE)[1])
            set.seed(1)
            n <- 3000
            gap <- function(x) replace(x, sample(n, 200), NA)
            d <- data.frame(small = gap(sample(-120:260, n, TRUE)), real = gap(rnorm(n) * 10^sample(-8:8, n, TRUE)),
              whole = gap(sample(-2e9:2e9, n)), word = strrep("ab", sample(0:20, n, TRUE)), kind = gap(factor(sample(letters, n, TRUE))))
            write_dta(d, "r.dta"); write_sav(d, "r.sav"); write_sav(d, "r.zsav", compress = "zsav")
            foreign::write.dta(transform(d, word = paste0(word, "c")), "r7.dta")
            for (file in c("r.dta", "r7.dta", "r.sav", "r.zsav")) {
              back <- as_factor(if (endsWith(file, "dta")) read_dta(file) else read_sav(file))
              back$real <- ifelse(is.na(back$real), NA, sprintf("%.17g", back$real))
              write.csv(back, paste0(file, ".csv"), na = "", row.names = FALSE)
            }
            """;
        R(_scratch.Write("random.R", RandomTables), Repository.Written("write.R"));
        var versions = Directory.GetFiles(_scratch.Folder, "haven*");
        Assert.Equal(9, versions.Length);
        Assert.All(versions, AssertAsWritten);
        foreach (var file in (string[])["r.dta", "r7.dta", "r.sav", "r.zsav"])
        {
            var (ours, havens) = (Bundled.Frame(_scratch.PathOf(file)), Bundled.Frame(_scratch.PathOf(file + ".csv")));
            Assert.All(["small", "real", "whole"], name =>
                Assert.Equal(havens.NumbersOrMissing(name).ToArray(), ours.NumbersOrMissing(name).ToArray())
            );
            Assert.All(["word", "kind"], name => Assert.Equal(havens.Cells(name), ours.Cells(name)));
        }
    }

    [Fact]
    public void A_labelled_code_that_is_used_as_a_number_is_named()
    {
        _scratch.Write("f.dta", File.ReadAllBytes(Repository.Written("haven-14.dta")));
        _scratch
            .Run(
                "draw",
                "frame: f.dta\ndraw: {n: 1, design: {type: sampford, probabilities: {type: pps, size: region}}}"
            )
            .Ends(0, "the codes of 'region' are read as numbers", "1 is 'Rhön'");
    }

    [Theory]
    [InlineData("f.dta", "<stata_dta><header><release>140</release>", "format 140")]
    [InlineData("f.dta", "l\u0002\u0001\u0000 and so on", "format 108")]
    [InlineData("f.sav", "\u001C\0\0\0\0\0\0\0ENCRYPTEDSAV", "password")]
    [InlineData("f.sav", "id,size\n1,2\n", "not an SPSS data file")]
    public void What_is_not_read_is_named_and_not_called_damaged(string file, string content, string feature)
    {
        _scratch.Write(file, content);
        var outcome = _scratch.Run("validate", $"frame: {file}").IsRefused(file, feature);
        Assert.DoesNotContain("damaged", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void A_file_that_is_cut_short_anywhere_is_refused(string file)
    {
        // Only a closing tag, or the padding after the last row, holds nothing.
        const int Spare = 16;
        var whole = File.ReadAllBytes(Repository.Written(file));
        for (var length = 0; length < whole.Length - Spare; length += 23)
        {
            Assert.Throws<InputException>(() => ReadAll(file, whole[..length]));
        }
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void A_damaged_file_is_read_or_refused_in_little_memory(string file)
    {
        // The limit of one compressed block, and some buffers.
        const long MostBytes = 66 << 20;
        byte[][] telling =
        [
            [0],
            [0xFF],
            [0xFF, 0xFF, 0xFF, 0x7F],
            [0xFF, 0xFF, 0xFF, 0xFF],
            [0, 0, 0, 0x80],
            [0, 0, 0, 1],
        ];
        var whole = File.ReadAllBytes(Repository.Written(file));
        int[] places =
        [
            .. Enumerable
                .Range(0, whole.Length - 4)
                .Where(at => whole.AsSpan(at, 4).ContainsAnyExcept((byte)0, (byte)' ')),
        ];
        var random = new RandomSource(17, file);
        var refused = 0;
        for (var trial = 0; trial < 1500; trial++)
        {
            byte[] bytes = [.. whole];
            for (var changes = 1 + random.Next(3); changes > 0; changes--)
            {
                var change = random.Next(2) == 0 ? telling[random.Next(telling.Length)] : [(byte)random.Next(256)];
                change.CopyTo(bytes, places[random.Next(places.Length)]);
            }

            var before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(() => ReadAll(file, bytes));
            Assert.True(error is null or InputException, $"Trial {trial}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytes);
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, 1400);
    }

    private void ReadAll(string file, byte[] bytes)
    {
        var table = Bundled
            .Create<IFileFormat>(Path.GetExtension(file)[1..])
            .Open(_scratch.Write(file, bytes), IDiagnostics.None);
        int[] columns = [.. Enumerable.Range(0, table.Columns.Count)];
        using var rows = table.Read(columns);
        while (rows.MoveNext())
        {
            foreach (var column in columns)
            {
                rows.Text(column);
                rows.TryNumber(column, out _);
            }
        }
    }
}
