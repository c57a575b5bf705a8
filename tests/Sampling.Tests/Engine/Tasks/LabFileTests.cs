namespace Sampling.Tests.Engine.Tasks;

public sealed class LabFileTests : IDisposable
{
    private const string Values = "001,1.5\n002,2\n007,5.5\n";
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private Outcome Estimate(string lab, string fileKeys = "", string keys = "")
    {
        _scratch.Write("frame.csv", "site\n001\n002\n007\n");
        _scratch.Write("lab.csv", lab);
        return _scratch.Run(
            "run",
            $$"""
            frame: {path: frame.csv, id: site}
            draw: {n: 3, design: srs}
            estimate: {variables: [cd], statistics: [mean], observations: {path: lab.csv, {{fileKeys}}}, {{keys}}}
            """
        );
    }

    private double Mean() => Assert.Single(_scratch.Csv("estimates.csv")).Number("estimate");

    [Theory]
    [InlineData("site,cd\n,mg/kg\n" + Values, "lab.csv:2: this row has no id")]
    [InlineData("site,cd\nUnit,mg/kg\nLOD,<0.1\n" + Values + "BLANK,<0.5\nBLANK,n.d.\n", "such as 'Unit', in 4")]
    [InlineData("site,cd\n" + Values + "Quality control\nCRM,12,passed\n", "not as wide as its header")]
    [InlineData("site,cd,unit,zn,unit\n001,1.5,a,1,a\n002,2,a,1,a\n007,5.5,a,1,a\n", "")]
    [InlineData("site;cd\n;mg/kg\n001;1,5\n002;2\n007;5,5\n", "no id")]
    [InlineData("site,cd\n001,1.5%\n002,2 %\n007,5.5%\n", "read as numbers in %")]
    [InlineData("site;cd\n001;1,5 mg/kg\n002;2 mg/kg\n007;5,5mg/kg\n", "read as numbers in mg/kg")]
    public void A_file_as_a_laboratory_sends_it_gives_the_mean_of_its_values(string lab, string warning)
    {
        Estimate(lab).Ends(0, warning);
        Assert.Equal(3, Mean(), 1e-12);
    }

    [Theory]
    [InlineData("site,cd,cd\n001,1,2\n", "two columns are named 'cd'", "'cd_1' and 'cd_2'")]
    [InlineData("site,cd\n001,1.5\n002,2,5\n007,5.5\nx,1\ny,1\n", "lab.csv:3", "3 cells")]
    [InlineData("site,cd\n001,1.5\n002,2o\n007,5..5\n", "lab.csv:3: '2o'", "lab.csv:4: '5..5'")]
    [InlineData("site,cd\n001,1 mg/kg\n002,2 mg/kg\n007,5 µg/kg\n", "lab.csv:4", "not a number in mg/kg")]
    [InlineData("site,cd\n1,1.5\n2,2\n7,5.5\n", "no value of 'cd'", "'7' for '007'")]
    [InlineData("Sample,cd\n" + Values, "the frame's id column", "`id: Sample`")]
    public void A_doubt_about_a_sampled_unit_is_an_error_that_names_the_cure(string lab, string fault, string detail) =>
        Estimate(lab).IsRefused(fault, detail);

    [Fact]
    public void The_id_column_may_have_another_name()
    {
        Estimate("Sample,cd\n" + Values, "id: sample").Succeeds();
        Assert.Equal(3, Mean(), 1e-12);
    }

    [Theory]
    [InlineData("1 km", "2 km", "5 km", "categorical: [cd]", "")]
    [InlineData("1 km", "2 km", "5 km", "read-units: false", "")]
    [InlineData("1 km", "2 km", "over 2 km", "", "look like numbers with a unit")]
    [InlineData("1 rooms", "2 rooms", "5 rooms", "", "look like numbers with a unit")]
    [InlineData("clay", "Clay", "sand", "", "'clay' (")]
    public void Labels_stay_labels(string first, string second, string third, string keys, string warning)
    {
        Estimate($"site,cd\n001,{first}\n002,{second}\n007,{third}\n", keys: keys).Ends(0, warning);
        Assert.Equal(3, _scratch.Csv("estimates.csv").Count);
    }
}
