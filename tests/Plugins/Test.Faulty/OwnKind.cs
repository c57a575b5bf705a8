using Sampling;

namespace Test.Faulty;

[ComponentKind("kernel")]
public interface IKernel
{
    double At(double distance);
}

[Component("triangle")]
public sealed class Triangle : IKernel
{
    public double At(double distance) => Math.Max(0, 1 - distance);
}

// Positive definite along a line, and not in the plane.
[Component("by-kernel")]
public sealed class ByKernel(ByKernel.Options options) : ICorrelationModel
{
    public sealed record Options([DefaultComponent("triangle")] IKernel Kernel, double Range, double Nugget = 0);

    public ICorrelation Prepare(Frame frame) => new Correlation(frame.Space, options);

    private sealed class Correlation(Space space, Options options) : ICorrelation
    {
        public double Between(int first, int second) =>
            first == second
                ? 1
                : (1 - options.Nugget) * options.Kernel.At(space.Between(first, second) / options.Range);
    }
}
