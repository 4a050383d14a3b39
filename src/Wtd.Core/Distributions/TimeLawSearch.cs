using MathNet.Numerics.Integration;
using Wtd.Numerics;

namespace Wtd.Distributions;

/// <summary>Quantile, mode and entropy of any law. All work in ln t, since a law may span a hundred decades.</summary>
internal static class TimeLawSearch
{
    private const double NegligibleTail = 1e-15;

    /// <summary>Newton's method on the logarithm of the smaller tail, kept inside a bracket.</summary>
    public static double Quantile(TimeLaw law, double probability)
    {
        var upper = probability > 0.5;
        var target = law.ProbabilityLn + Math.Log(upper ? 1 - probability : probability);
        var moments = law.Moments;
        double low = 0, high = double.PositiveInfinity, time = moments.Mean;
        var stride = Math.Clamp(moments.StdDev / moments.Mean, 1e-3, 1);
        for (var i = 0; i < 300; i++)
        {
            var tail = upper ? law.RemainingLn(time) : law.CumulativeLn(time);
            var excess = upper ? target - tail : tail - target;
            (low, high) = excess < 0 ? (time, high) : (low, time);
            var step = -excess / (time * Math.Exp(law.DensityLn(time) - tail));
            if (excess == 0 || Math.Abs(step) < 1e-13 || high - low < 1e-15 * low)
            {
                return Math.Abs(step) < 1e-13 ? time * (1 + step) : time;
            }

            // Growing strides keep the search out of far tails, where an approximate route would refuse.
            var next = time * Math.Exp(Math.Abs(step) < stride ? step : excess < 0 ? stride : -stride);
            stride = Math.Min(stride * 1.5, 4);
            time = next > low && next < high && (i < 100 || low == 0 || double.IsInfinity(high)) ? next : Math.Sqrt(low) * Math.Sqrt(high);
        }

        throw new ToleranceNotMetException(
            Invariant($"The quantile {probability} lies too far in the tail to be found, near t = {time}. Ask for a milder one."));
    }

    public static double Mode(TimeLaw law)
    {
        var grid = Grid(law);
        var best = Enumerable.Range(0, grid.Count).MaxBy(i => law.DensityLn(grid[i]));
        if (law.InitialDensityLn >= law.DensityLn(grid[best]))
        {
            return 0;
        }

        // The sign of a difference locates a flat maximum better than the values themselves do.
        var (from, to) = (grid[Math.Max(best - 1, 0)], grid[Math.Min(best + 1, grid.Count - 1)]);
        var offset = 1e-4 * (to - from);
        return Bisection.Find(t => law.DensityLn(t + offset) <= law.DensityLn(t - offset), from, to);
    }

    public static double Entropy(TimeLaw law)
    {
        var grid = Grid(law);
        return grid.Zip(grid.Skip(1), (from, to) => GaussLegendreRule.Integrate(Integrand, from, to, 8)).Sum();

        double Integrand(double time) =>
            law.DensityLn(time) - law.ProbabilityLn is var ln && double.IsFinite(ln) ? -ln * Math.Exp(ln) : 0;
    }

    // Times that resolve the law: its quantiles, with the gaps between them filled to a ratio of at most e^(1/4).
    private static List<double> Grid(TimeLaw law)
    {
        double[] tails = [NegligibleTail, 1e-12, 1e-9, 1e-7, 1e-5, 1e-4, 1e-3, 1e-2];
        var levels = tails.Concat(Enumerable.Range(1, 31).Select(i => i / 32.0)).Concat(tails.Reverse().Select(p => 1 - p));
        var quantiles = levels.Select(law.Quantile).ToList();

        // A plateau's first rise, and its maximum with it, can lie before every quantile.
        var peak = quantiles.Max(law.DensityLn);
        for (var i = 0; i < 400 && double.IsNegativeInfinity(law.InitialDensityLn) && law.DensityLn(quantiles[0]) > peak - 10; i++)
        {
            quantiles.Insert(0, quantiles[0] / 2);
        }

        List<double> grid = [quantiles[0]];
        foreach (var (from, to) in quantiles.Zip(quantiles.Skip(1)))
        {
            var count = (int)Math.Ceiling(4 * Math.Log(to / from));
            grid.AddRange(Enumerable.Range(1, Math.Max(count, 0)).Select(i => from * Math.Pow(to / from, (double)i / count)));
        }

        return grid;
    }
}
