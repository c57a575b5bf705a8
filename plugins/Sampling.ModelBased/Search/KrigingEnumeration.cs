using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>
/// Tries every sample in order, growing a Cholesky factor so that samples with the same first units share the work on
/// them.
/// </summary>
internal sealed class KrigingEnumeration(KrigingCriterion criterion, SampleOffer offer, Watch watch)
{
    // A unit with less than this share of its variance left adds nothing.
    private const double Known = 1e-12;
    private readonly int _count = criterion.Count,
        _terms = criterion.Terms.Length;
    private readonly int[] _units = new int[criterion.Size];
    private readonly double[][] _factor = Vectors.Zeros(criterion.Size - 1, criterion.Count);

    // By depth: what the units so far leave of each later unit's terms, covariance with the target, and variance.
    private readonly double[][][] _left =
    [
        .. Enumerable.Range(0, criterion.Size).Select(_ => Vectors.Zeros(criterion.Terms.Length + 2, criterion.Count)),
    ];

    // By depth: the lower triangle of X′V⁻¹X, bordered by the target's terms less their prediction and by minus its
    // variance left.
    private readonly double[][] _sums = Vectors.Zeros(
        criterion.Size + 2,
        (criterion.Terms.Length + 1) * (criterion.Terms.Length + 1)
    );
    private double _threshold = double.PositiveInfinity;
    private double[]? _row;

    public void Run()
    {
        _left[0] = [.. criterion.Terms, criterion.Target, criterion.Rows.Variances];
        for (var k = 0; k <= _terms; k++)
        {
            _sums[0][(_terms * (_terms + 1)) + k] = -_left[0][k][_count];
        }

        Extend(0, 0);
    }

    private void Extend(int depth, int from)
    {
        watch.ThrowIfStopped();
        var left = _left[depth];
        var before = _sums[depth];
        var after = _sums[depth + 1];
        var order = _terms + 1;
        for (var unit = from; unit <= _count - _units.Length + depth; unit++)
        {
            var precision = left[order][unit] > Known * criterion.Rows.Variances[unit] ? 1 / left[order][unit] : 0;
            for (var i = 0; i < order; i++)
            {
                for (var j = 0; j <= i; j++)
                {
                    after[(i * order) + j] = before[(i * order) + j] + (left[i][unit] * left[j][unit] * precision);
                }
            }

            _units[depth] = unit;
            if (depth + 1 < _units.Length)
            {
                if (depth == 0)
                {
                    watch.Report(criterion.ShareBefore(unit));
                }

                Condition(depth, unit, Math.Sqrt(precision));
                Extend(depth + 1, unit + 1);
                continue;
            }

            var error = Error(after);
            if (error < _threshold)
            {
                _threshold = offer(_units, error);
            }
        }
    }

    private void Condition(int depth, int unit, double scale)
    {
        var later = (unit + 1).._count;
        var column = _factor[depth].AsSpan(later);
        _row = criterion.Rows.Row(unit, _row);
        _row.AsSpan(later).CopyTo(column);
        for (var k = 0; k < depth; k++)
        {
            Vectors.AddScaled(column, -_factor[k][unit], _factor[k].AsSpan(later));
        }

        Vectors.Scale(column, scale);
        var (left, next) = (_left[depth], _left[depth + 1]);
        for (var k = 0; k <= _terms; k++)
        {
            left[k].AsSpan(later).CopyTo(next[k].AsSpan(later));
            Vectors.AddScaled(next[k].AsSpan(later), -left[k][unit] * scale, column);
        }

        for (var k = 0; k < column.Length; k++)
        {
            next[^1][unit + 1 + k] = left[^1][unit + 1 + k] - (column[k] * column[k]);
        }
    }

    // Eliminating the terms leaves minus the error in the corner.
    private double Error(double[] sums)
    {
        var (work, order) = (_sums[^1], _terms + 1);
        sums.CopyTo(work.AsSpan());
        for (var k = 0; k < _terms; k++)
        {
            var pivot = work[(k * order) + k];
            if (!(pivot > Known * sums[(k * order) + k]))
            {
                return double.PositiveInfinity;
            }

            for (var i = k + 1; i < order; i++)
            {
                for (var j = k + 1; j <= i; j++)
                {
                    work[(i * order) + j] -= work[(i * order) + k] * work[(j * order) + k] / pivot;
                }
            }
        }

        return -work[^1];
    }
}
