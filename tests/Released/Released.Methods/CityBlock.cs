namespace Released.Methods;

/// <summary>The sum of the differences along each coordinate.</summary>
[Component("released-city-block")]
public sealed class CityBlock : IDistance
{
    public Space Prepare(Frame frame)
    {
        var coordinates = frame.Coordinates ?? throw new NotApplicableException("the frame has no coordinates.");
        return new Blocks([.. coordinates.Columns.Select(frame.Numbers)]);
    }

    private sealed class Blocks(ImmutableArray<double>[] axes) : Space
    {
        public override int Count => axes[0].Length;

        public override double Between(int first, int second) => axes.Sum(axis => Math.Abs(axis[first] - axis[second]));
    }
}
