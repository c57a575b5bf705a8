using Sampling.Numerics;

namespace Sampling.Correlation;

/// <summary>A correlation of (1 − nugget)·shape(distance / range) between distinct units.</summary>
public abstract class RangeModel(string id, RangeOptions options) : ICorrelationModel, IFittableCorrelation
{
    private const int MostChecked = 2_000;

    /// <summary>The most dimensions in which the shape is positive definite for any points.</summary>
    protected virtual int Dimensions => int.MaxValue;

    /// <summary>
    /// Whether the shape is flat at zero, and so not positive definite in great-circle distance (Gneiting 2013).
    /// </summary>
    protected virtual bool IsSmooth => false;

    public ICorrelation Prepare(Frame frame)
    {
        var range = options.Range ?? throw Unset.Parameter(id, "range");
        var correlation = new DistanceCorrelation(frame, Shape, range, options.Nugget ?? 0)
        {
            IsExponential = this is Exponential,
            UsesChords = IsSmooth,
        };
        var dimensions = frame.Coordinates?.Columns.Count ?? 1;
        if (
            dimensions > Dimensions
            && (
                frame.Count > MostChecked
                || Cholesky.Factor(
                    Cholesky.Triangle(frame.Count, (i, j) => i == j ? 1 + 1e-9 : correlation.Between(i, j))
                )
                    is null
            )
        )
        {
            throw new InputException(
                $"'{id}' is sure to be positive definite in at most {Dimensions} dimension(s). "
                    + $"The frame has {dimensions}, and "
                    + (
                        frame.Count > MostChecked
                            ? "too many units to check. "
                            : "some combination of its units would have a negative variance. "
                    )
                    + $"Use '{(dimensions <= 3 ? "spherical" : "exponential")}'."
            );
        }

        return correlation;
    }

    public virtual IReadOnlyList<FreeParameter> FreeParameters(Frame frame)
    {
        var free = new List<FreeParameter>();
        if (options.Range is null)
        {
            var (near, far) = Extent(frame.Space);
            free.Add(new("range", near / 10, far * 20, Math.Sqrt(near * far), Logarithmic: true));
        }

        if (options.Nugget is null)
        {
            free.Add(new("nugget", 0, 0.999, 0.1));
        }

        return free;
    }

    public FittedCorrelation WithValues(IReadOnlyList<double> values)
    {
        var left = new Queue<double>(values);
        double range = options.Range ?? left.Dequeue(),
            nugget = options.Nugget ?? left.Dequeue();
        var written = new Dictionary<string, object> { ["range"] = range, ["nugget"] = nugget };
        return new(With(new(range, nugget), left, written), written);
    }

    protected abstract double Shape(double distance);

    /// <summary>
    /// The same model with other options. One with further parameters takes them from <paramref name="values"/> and
    /// adds them to <paramref name="written"/>.
    /// </summary>
    protected abstract RangeModel With(RangeOptions fitted, Queue<double> values, Dictionary<string, object> written);

    // A typical distance to the nearest neighbour, and the greatest distance, as seen from up to 32 units.
    private static (double Near, double Far) Extent(Space space)
    {
        var (nearest, far) = (new List<double>(), 0.0);
        for (var from = 0; from < space.Count; from += (space.Count + 31) / 32)
        {
            var near = double.PositiveInfinity;
            for (var to = 0; to < space.Count; to++)
            {
                if (space.Between(from, to) is > 0 and var distance)
                {
                    near = Math.Min(near, distance);
                    far = Math.Max(far, distance);
                }
            }

            nearest.Add(near);
        }

        return far > 0
            ? (nearest.Order().ElementAt(nearest.Count / 4), far)
            : throw new NotApplicableException("all the units lie on one spot, so a range cannot be estimated.");
    }
}
