using MathNet.Numerics.LinearAlgebra;

namespace Wtd.Data.Fitting;

/// <summary>Differentiates the cost along the axes of its own error ellipse, in steps of a set share of a standard error.</summary>
/// <remarks>Steps along the parameters themselves would lose the shallow direction of a valley, as between a barrier and D.</remarks>
internal sealed class Stencil(Likelihood likelihood, double step)
{
    private const int MostRescalings = 25;
    private const double LongestBoundedArm = 0.1;

    private Matrix<double> _arms = Matrix<double>.Build.DenseIdentity(likelihood.Coordinates.Length) * 1e-3;

    /// <summary>In standard errors.</summary>
    public double Step => step;

    /// <summary>Null if the cost is not finite all round the point.</summary>
    public Quadratic? Expand(Vector<double> z, double cost)
    {
        var size = z.Count;
        var (slopes, curvatures) = (Vector<double>.Build.Dense(size), Matrix<double>.Build.Dense(size, size));
        for (var i = 0; i < size; i++)
        {
            (slopes[i], curvatures[i, i]) = FitArm(i, z, cost);
            for (var j = 0; j < i; j++)
            {
                var diagonal = Differences(z, cost, _arms.Column(i) + _arms.Column(j)).Second;
                curvatures[i, j] = curvatures[j, i] = (diagonal - curvatures[i, i] - curvatures[j, j]) / 2;
            }
        }

        if (!curvatures.ForAll(double.IsFinite))
        {
            _arms /= 4;
            return null;
        }

        // Taking the curvatures by their size makes the step go downhill from a saddle too.
        var eigen = curvatures.Evd(Symmetricity.Symmetric);
        var sizes = eigen.D.Diagonal().Map(value => Math.Max(Math.Abs(value), 1e-9 * step * step));
        var axes = _arms * eigen.EigenVectors;
        var along = eigen.EigenVectors.TransposeThisAndMultiply(slopes);
        _arms = axes * Matrix<double>.Build.DiagonalOfDiagonalVector(sizes.Map(value => Math.Min(step / Math.Sqrt(value), 10)));
        return new(z, cost, axes, along, sizes, IsConvex: eigen.D.Diagonal().Minimum() > 0);
    }

    public void Refine() => (step, _arms) = (step / 3, _arms / 3);

    private (double First, double Second) Differences(Vector<double> z, double cost, Vector<double> arm)
    {
        var (ahead, behind) = (likelihood.Cost(z + arm), likelihood.Cost(z - arm));
        return ((ahead - behind) / 2, ahead - cost + (behind - cost));
    }

    private (double First, double Second) FitArm(int index, Vector<double> z, double cost)
    {
        var mayGrow = true;
        for (var attempt = 0; ; attempt++)
        {
            var arm = _arms.Column(index);
            var room = LongestBoundedArm / arm.Select((length, i) => likelihood.Coordinates[i].IsBounded ? Math.Abs(length) : 0).Max();
            _arms.SetColumn(index, arm *= Math.Min(room, 1));
            var (first, second) = Differences(z, cost, arm);
            var factor = double.IsFinite(second) ? Math.Clamp(step / Math.Sqrt(Math.Abs(second)), 1e-3, 30) : 0.1;

            // Far from the maximum the slope alone makes the differences large enough.
            var isFine = factor > (Math.Abs(first) > 3 * step ? 0.05 : 0.4)
                && (factor < 5 || Math.Abs(first) > step || room < 2 || !mayGrow);
            if (isFine || attempt == MostRescalings)
            {
                return (first, second);
            }

            mayGrow &= factor > 1 && attempt < 6;
            _arms.SetColumn(index, arm * factor);
        }
    }
}
