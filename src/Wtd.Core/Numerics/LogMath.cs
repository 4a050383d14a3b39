using MathNet.Numerics;

namespace Wtd.Numerics;

/// <summary>Arithmetic on numbers held as their logarithms.</summary>
internal static class LogMath
{
    /// <summary>ln(e^a + e^b).</summary>
    public static double Add(double a, double b)
    {
        var (low, high) = a < b ? (a, b) : (b, a);
        return double.IsNegativeInfinity(low) ? high : high + SpecialFunctions.Log1p(Math.Exp(low - high));
    }

    /// <summary>ln(e^a − e^b), or −∞ where b ≥ a.</summary>
    public static double Subtract(double a, double b) =>
        b >= a ? double.NegativeInfinity
        : a + (b - a < -0.7 ? SpecialFunctions.Log1p(-Math.Exp(b - a)) : Math.Log(-Expm1(b - a)));

    /// <summary>e^x − 1 by Kahan's correction. Math.NET's keeps only eight digits near 0.1, and the runtime's none near 0.</summary>
    public static double Expm1(double x) =>
        Math.Exp(x) is var exp && exp == 1 ? x : Math.Abs(x) > 1 ? exp - 1 : (exp - 1) * (x / Math.Log(exp));

    /// <summary>ln ∫ e^(slope·s) ds from 0 to the width.</summary>
    public static double ExpIntegral(double slope, double width) => !(Math.Abs(slope * width) > 1e-17)
        ? Math.Log(width)
        : Subtract(Math.Max(slope * width, 0), Math.Min(slope * width, 0)) - Math.Log(Math.Abs(slope));
}
