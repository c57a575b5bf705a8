namespace Sampling.Tests.Plugins.Systematic;

/// <summary>Tables and equations are those of Naidoo (2013).</summary>
public class SelectionTests
{
    [Theory]
    [InlineData(
        "fractional-interval",
        14,
        3,
        "1 5 10,1 6 10,1 6 11,2 6 11,2 7 11,2 7 12,3 7 12,3 8 12,3 8 13,4 8 13,4 9 13,4 9 14,5 9 14,5 10 14"
    )]
    [InlineData("fractional-interval", 10, 4, "1 3 6 8,1 4 6 9,2 4 7 9,2 5 7 10,3 5 8 10")]
    [InlineData(
        "circular-systematic",
        14,
        3,
        "1 6 11,2 7 12,3 8 13,4 9 14,1 5 10,2 6 11,3 7 12,4 8 13,5 9 14,1 6 10,2 7 11,3 8 12,4 9 13,5 10 14"
    )]
    public void The_samples_are_those_of_Tables_2_2_to_2_4(string design, int count, int size, string samples) =>
        Assert.Equal(samples.Split(',').Order(), Lists.Prepare(design, count, size).Samples());

    // Worked by hand from equations 5.32 to 5.61 and section 9.2.
    [Theory]
    [InlineData("linear-systematic", 9, 3, "1 4 7,2 5 8,3 6 9")]
    [InlineData("centered-systematic", 9, 3, "2 5 8")]
    [InlineData("centered-systematic", 12, 3, "2 6 10,3 7 11")]
    [InlineData("balanced-systematic", 10, 5, "1 4 5 8 9,2 3 6 7 10")]
    [InlineData("modified-systematic", 10, 5, "1 3 5 8 10,2 4 6 7 9")]
    [InlineData("balanced-modified-systematic", 6, 3, "1 4 6,2 3 5")]
    [InlineData("balanced-modified-systematic", 8, 4, "1 4 6 7,2 3 5 8")]
    [InlineData("balanced-modified-systematic", 10, 5, "1 4 5 7 10,2 3 6 8 9")]
    [InlineData("balanced-modified-systematic", 12, 6, "1 4 5 7 10 11,2 3 6 8 9 12")]
    [InlineData("remainder-balanced-modified-systematic", 9, 4, "1 4 6 7,1 4 6 8,1 4 6 9,2 3 5 7,2 3 5 8,2 3 5 9")]
    [InlineData("balanced-modified-circular-systematic", 7, 3, "1 4 7,2 3 6,4 5 7,1 3 6,2 5 7,1 4 6,2 3 5")]
    [InlineData("new-systematic", 6, 4, "1 2 4 6,1 2 3 5,2 3 4 6,1 3 4 5,2 4 5 6,1 3 5 6")]
    public void The_samples_follow_the_definitions(string design, int count, int size, string samples) =>
        Assert.Equal(samples.Split(',').Order(), Lists.Prepare(design, count, size).Samples());

    [Theory]
    [InlineData(24, 9, 2)]
    [InlineData(60, 22, 2)]
    [InlineData(120, 14, 9)]
    public void The_circular_interval_is_the_nearest_that_repeats_no_unit(int count, int size, int interval) =>
        Assert.Contains(
            string.Join(' ', Enumerable.Range(0, size).Select(step => 1 + (step * interval))),
            Lists.Prepare("css", count, size).Samples()
        );

    [Fact]
    public void The_circular_and_remainder_forms_are_balanced_modified_sampling_when_n_divides_N()
    {
        foreach (var (count, size, sampler) in Lists.SmallCases("bmss", 30))
        {
            Assert.Equal(sampler.Samples(), Lists.Prepare("bmcss", count, size).Samples());
            Assert.Equal(sampler.Samples(), Lists.Prepare("rbmss", count, size).Samples());
        }
    }

    [Theory]
    [InlineData(6, 4)]
    [InlineData(7, 6)]
    [InlineData(9, 8)]
    public void The_extension_of_balanced_modified_random_sampling_mirrors_all_but_its_odd_units(
        int size,
        int mirrored
    ) =>
        Assert.Equal(
            mirrored,
            Lists
                .Prepare("ebmrs", 2 * size, size)
                .As<IEnumerableSupport>()
                .Support()
                .Min(entry => entry.Sample.Units.Count(unit => entry.Sample.Units.Contains((2 * size) - 1 - unit)))
        );

    [Theory]
    [InlineData("{type: lss, any-size: false}", 120, 7, "are 6 and 8. 'fractional-interval' takes any n")]
    [InlineData("bmss", 120, 14, "are 12 and 15. 'remainder-balanced-modified-systematic' takes any n")]
    [InlineData("bmrs", 120, 30, "are 24 and 40")]
    [InlineData("brs", 120, 1, "The nearest size that suits is 2")]
    [InlineData("brs", 121, 10, "No size suits")]
    [InlineData("{type: multiple-start, starts: 3}", 120, 20, "are 18 and 24")]
    [InlineData("{type: multiple-start, of: css}", 120, 20, "replacement: true")]
    [InlineData("{type: pss, systematic: 7}", 120, 20, "that does is 6")]
    [InlineData("fim", 10, 11, "at most 10")]
    public void A_size_that_does_not_suit_is_refused_with_sizes_that_do(
        string design,
        int count,
        int size,
        string advice
    ) =>
        Assert.Contains(
            advice,
            Assert.Throws<NotApplicableException>(() => Lists.Prepare(design, count, size)).Message
        );

    [Theory]
    [InlineData("lss", "never be drawn together")]
    [InlineData("one-per-block", "never be drawn together")]
    [InlineData("cess", "other units can never be drawn")]
    [InlineData("mlss", null)]
    [InlineData("{type: mlss, replacement: true}", null)]
    [InlineData("npss", null)]
    public void A_design_warns_of_the_units_and_pairs_that_it_cannot_draw(string design, string? warning)
    {
        var heard = new Heard();
        Lists.Prepare(design, 120, 12, heard);
        Assert.Equal(
            warning is null ? [] : [true],
            heard.Select(message => message.Contains(warning, StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("cells: 2")]
    [InlineData("cell-size: [0.2, 20]")]
    public void A_grid_gives_one_unit_from_each_occupied_cell(string grid)
    {
        var frame = new FrameBuilder(7)
            .Add("x", [0.1, 0.4, 0.2, 0.3, 0.1, 0.2, 0.1])
            .Add("y", [10, 10, 20, 20, 30, 40, 40.0])
            .Build(coordinates: new(["x", "y"]));
        var design = Bundled.Create<IDesign>($"{{type: one-per-block, {grid}}}");
        var sampler = design.Prepare(new(frame, null));

        Assert.Equal(
            [0.5, 0.5, 0.5, 0.5, 1 / 3.0, 1 / 3.0, 1 / 3.0],
            sampler.As<IInclusionProbabilities>().InclusionProbabilities.ToArray()
        );
        Assert.Equal(
            (12, 0, 0.25),
            (
                sampler.Samples().Length,
                sampler.As<IJointProbabilities>().JointProbability(0, 2),
                sampler.As<IJointProbabilities>().JointProbability(0, 1)
            )
        );
        Assert.Equal(StandardIds.SpreadVariance, sampler.DefaultVariance());
        Assert.Contains(
            "3 occupied cells",
            Assert.Throws<NotApplicableException>(() => design.Prepare(new(frame, 4))).Message
        );
    }
}
