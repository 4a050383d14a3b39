using MathNet.Numerics.Integration;

namespace Wtd.Testing;

/// <summary>Gauss–Legendre quadrature that shares nothing with the library's own.</summary>
public static class Quadrature
{
    public static double Integrate(Func<double, double> function, double from, double to, int panels = 64)
    {
        var width = (to - from) / panels;
        return Enumerable.Range(0, panels)
            .Sum(i => GaussLegendreRule.Integrate(function, from + (i * width), from + ((i + 1) * width), 16));
    }

    /// <summary>Integrates over time on panels of equal ratio.</summary>
    public static double OverTime(Func<double, double> function, double from, double to, int panels = 200) =>
        Integrate(ln => function(Math.Exp(ln)) * Math.Exp(ln), Math.Log(from), Math.Log(to), panels);
}
