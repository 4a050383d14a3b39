using System.Numerics.Tensors;

namespace Wtd.Numerics;

/// <summary>Polynomials of one fixed degree on [−1, 1], as values at the Chebyshev–Lobatto points or as coefficients.</summary>
internal static class Chebyshev
{
    public const int Degree = 16;
    public const int Size = Degree + 1;

    private static readonly double[] Points = [.. Enumerable.Range(0, Size).Select(j => double.SinPi((j - (Degree / 2.0)) / Degree))];

    private static readonly double[] Analysis = [.. Enumerable.Range(0, Size * Size).Select(i => AnalysisEntry(i / Size, i % Size))];

    /// <summary>The points, ascending from −1 to 1.</summary>
    public static ReadOnlySpan<double> Nodes => Points;

    /// <summary>Point <paramref name="index"/> mapped onto [from, to], with both ends exact.</summary>
    public static double Node(int index, double from, double to) =>
        index == Degree ? to : from + ((to - from) * 0.5 * (1 + Points[index]));

    public static void Coefficients(ReadOnlySpan<double> values, Span<double> coefficients)
    {
        // Taking out the middle value keeps a large constant from rounding into the other coefficients.
        Span<double> centred = stackalloc double[Size];
        var middle = values[Degree / 2];
        TensorPrimitives.Subtract(values[..Size], middle, centred);
        for (var k = 0; k < Size; k++)
        {
            // A plain loop, since simulations that are reproducible across vector widths start from these numbers.
            var row = Analysis.AsSpan(k * Size, Size);
            var sum = 0.0;
            for (var j = 0; j < row.Length; j++)
            {
                sum += row[j] * centred[j];
            }

            coefficients[k] = sum;
        }

        coefficients[0] += middle;
    }

    /// <summary>The size of the last coefficients, which estimates the error of interpolation.</summary>
    public static double Tail(ReadOnlySpan<double> coefficients) => Math.Abs(coefficients[^1]) + Math.Abs(coefficients[^2]);

    public static double Evaluate(ReadOnlySpan<double> coefficients, double z)
    {
        double next = 0, afterNext = 0, twice = 2 * z;
        for (var k = coefficients.Length - 1; k > 0; k--)
        {
            (next, afterNext) = (Math.FusedMultiplyAdd(twice, next, coefficients[k] - afterNext), next);
        }

        return Math.FusedMultiplyAdd(z, next, coefficients[0] - afterNext);
    }

    public static double[] Differentiate(ReadOnlySpan<double> coefficients, double scale)
    {
        var result = new double[Math.Max(1, coefficients.Length - 1)];
        for (var k = coefficients.Length - 1; k > 0; k--)
        {
            result[k - 1] = (2 * k * scale * coefficients[k]) + (k + 1 < result.Length ? result[k + 1] : 0);
        }

        result[0] /= 2;
        return result;
    }

    /// <summary>The antiderivative that vanishes at −1.</summary>
    public static double[] Integrate(ReadOnlySpan<double> coefficients, double scale)
    {
        var result = new double[coefficients.Length + 1];
        for (var k = coefficients.Length; k > 0; k--)
        {
            var below = k == 1 ? 2 * coefficients[0] : coefficients[k - 1];
            result[k] = scale * (below - (k + 1 < coefficients.Length ? coefficients[k + 1] : 0)) / (2 * k);
            result[0] -= k % 2 == 0 ? result[k] : -result[k];
        }

        return result;
    }

    private static double AnalysisEntry(int order, int point) =>
        EndWeight(order) * EndWeight(point) * 2 / Degree * double.CosPi((double)order * (Degree - point) / Degree);

    private static double EndWeight(int index) => index is 0 or Degree ? 0.5 : 1;
}
