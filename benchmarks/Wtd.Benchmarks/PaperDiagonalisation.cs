using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Wtd.Smoluchowski;

namespace Wtd.Benchmarks;

/// <summary>The baseline: the paper's 100 sine modes at u₀ = 15 kT, through Math.NET's dense non-symmetric decomposition.</summary>
internal static class PaperDiagonalisation
{
    public const double Depth = 15;

    private const int Modes = 100;

    /// <summary>The decomposition alone.</summary>
    public static Evd<double> Decompose() => SineBasis.Generator(Depth, Modes).Evd(Symmetricity.Asymmetric);

    /// <summary>The density of leaving to the right from x = 0 at each time, decomposition included.</summary>
    public static double[] Densities(IReadOnlyList<double> times)
    {
        var evd = Decompose();
        var start = Vector<double>.Build.Dense(Modes, i => double.SinPi((i + 1) / 2.0));
        var current = Vector<double>.Build.Dense(Modes, i => -Math.PI * (i + 1) / 2 * double.CosPi(i + 1));
        var amplitudes = (current * evd.EigenVectors).PointwiseMultiply(evd.EigenVectors.Solve(start)).ToArray();

        // Truncation makes only the fastest modes complex, and those have died out wherever the series converges.
        double[] exponents = [.. evd.EigenValues.Select(value => value.Real)];
        var densities = new double[times.Count];
        for (var i = 0; i < densities.Length; i++)
        {
            for (var n = 0; n < Modes; n++)
            {
                densities[i] += amplitudes[n] * Math.Exp(exponents[n] * times[i]);
            }
        }

        return densities;
    }
}
