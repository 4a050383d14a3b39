using MathNet.Numerics.LinearAlgebra;

namespace Wtd.Data.Fitting;

/// <summary>The cost to second order about a point.</summary>
/// <param name="Point">In search coordinates.</param>
/// <param name="Cost">−ln L there.</param>
/// <param name="Axes">Columns along which the second derivatives have no cross terms.</param>
/// <param name="Slopes">The first derivative along each axis.</param>
/// <param name="Curvatures">The size of the second derivative along each axis.</param>
/// <param name="IsConvex">Whether all second derivatives are positive.</param>
internal sealed record Quadratic(
    Vector<double> Point, double Cost, Matrix<double> Axes, Vector<double> Slopes, Vector<double> Curvatures, bool IsConvex)
{
    /// <summary>How far away the minimum is, in standard errors.</summary>
    public double Distance => Math.Sqrt(Slopes * (Slopes / Curvatures));

    public Vector<double> Minimum => Point - (Axes * (Slopes / Curvatures));

    public Vector<double> Gradient => Axes.Transpose().Solve(Slopes);

    public Matrix<double> Hessian => Axes.Transpose().Solve(Matrix<double>.Build.DiagonalOfDiagonalVector(Curvatures) * Axes.Inverse());

    public Matrix<double> Covariance => (Axes * Matrix<double>.Build.DiagonalOfDiagonalVector(1 / Curvatures)).TransposeAndMultiply(Axes);
}
