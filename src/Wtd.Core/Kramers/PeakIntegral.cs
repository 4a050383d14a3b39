using Wtd.Numerics;

namespace Wtd.Kramers;

/// <summary>Laplace's expansion of ∫ g e^(−φ) dx about a minimum of φ, without the factor e^(−φ) there.</summary>
/// <param name="Gaussian">The leading term.</param>
/// <param name="Correction">The next term, relative to the leading one.</param>
internal readonly record struct PeakIntegral(double Gaussian, double Correction)
{
    private const double Agreement = 1e-4;

    /// <summary>Takes the derivatives from interpolants on shrinking windows, until two windows agree.</summary>
    /// <exception cref="ArgumentException">The minimum is kinked or flat.</exception>
    public static PeakIntegral About(
        double centre, Func<double, double> exponent, Func<double, double> weight, double from, double to, bool corrected)
    {
        var reach = Math.Min(Reach(from), Reach(to));
        var wider = Within(reach);
        for (var i = 0; i < 10; i++)
        {
            var narrower = Within(reach *= 0.7);
            if (Math.Abs((narrower.Gaussian / wider.Gaussian) - 1) < Agreement
                && Math.Abs(narrower.Correction - wider.Correction) < Agreement)
            {
                return narrower;
            }

            wider = narrower;
        }

        throw new ArgumentException(Invariant(
            $"The extremum at {centre} is kinked, flat or not smooth enough to expand about. Use KramersApproximation.Integral."));

        double Reach(double end) => Math.Abs(Bisection.Find(x => exponent(x) - exponent(centre) >= 2, centre, end) - centre);

        PeakIntegral Within(double window)
        {
            var (f, g) = (Derivatives(exponent, centre, window), Derivatives(weight, centre, window));
            var correction =
                (((g[2] - (g[1] * f[3] / f[2])) / (2 * g[0])) - (f[4] / (8 * f[2])) + (5 * f[3] * f[3] / (24 * f[2] * f[2]))) / f[2];
            return new(f[2] > 1e-8 ? g[0] * window * Math.Sqrt(2 * Math.PI / f[2]) : double.NaN, corrected ? correction : 0);
        }
    }

    // Orders 0 to 4 at the centre, with the window as the unit of length.
    private static double[] Derivatives(Func<double, double> function, double centre, double window)
    {
        var series = new double[Chebyshev.Size];
        Chebyshev.Coefficients([.. Chebyshev.Nodes.ToArray().Select(z => function(centre + (window * z)))], series);
        var derivatives = new double[5];
        for (var order = 0; order < derivatives.Length; order++)
        {
            (derivatives[order], series) = (Chebyshev.Evaluate(series, 0), Chebyshev.Differentiate(series, 1));
        }

        return derivatives;
    }
}
