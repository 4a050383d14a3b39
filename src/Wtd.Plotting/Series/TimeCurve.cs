using MathNet.Numerics;
using Wtd.Plotting.Axes;

namespace Wtd.Plotting.Series;

/// <summary>Samples a function of time over the range in which a distribution has something to show.</summary>
internal static class TimeCurve
{
    private const int Points = 400;

    // The curve starts where the density is this share of its peak, and ends where this share of the probability is left.
    private const double Visible = 1e-3;

    public static IEnumerable<(double, double)> Sample(
        Frame frame, ITimeDistribution distribution, Func<double, double> value, (double From, double To)? times)
    {
        if (times is var (start, end))
        {
            Require.Interval(
                frame.X.IsLogarithmic ? Require.Positive(start, nameof(times)) : Require.NonNegative(start, nameof(times)), end);
        }

        var (from, to) = times ?? Range(distribution);

        // Evenly spaced times alone would step over a rise that is short beside the tail.
        var grid = Generate.LogSpaced(Points, Math.Log10(from > 0 ? from : to * 1e-6), Math.Log10(to))
            .Concat(frame.X.IsLogarithmic ? [] : Generate.LinearSpaced(Points, from, to)).Order();
        return grid.Select(time => (time, WhereAccurate(value, time)));
    }

    public static (double From, double To) Range(ITimeDistribution distribution)
    {
        double[] levels = [Visible, 0.01, 0.03, 0.1, 0.3, 0.5, 0.7, 0.9, 1 - Visible];
        var quantiles = levels.Select(p => WhereAccurate(distribution.InverseCumulativeDistribution, p)).Where(double.IsFinite).ToList();
        var from = quantiles.Count > 0 ? quantiles[0] : distribution.Median;
        var to = quantiles.Count > 0 ? quantiles[^1] : from;
        var peak = quantiles.Select(time => WhereAccurate(distribution.Density, time)).DefaultIfEmpty().Max();

        // In a deep well the rise lies many decades before any quantile. A density that starts above zero has no rise.
        var rises = !(WhereAccurate(distribution.Density, 0) > 0);
        while (rises && from > to * 1e-300 && WhereAccurate(distribution.Density, from) is var density && density > Visible * peak)
        {
            (peak, from) = (Math.Max(peak, density), from / 1.05);
        }

        return from < to ? (from, to) : (from / 2, 2 * to);
    }

    // An approximate route refuses the times at which it would be wrong. The curve leaves them out.
    private static double WhereAccurate(Func<double, double> function, double argument)
    {
        try
        {
            return function(argument);
        }
        catch (ToleranceNotMetException)
        {
            return double.NaN;
        }
    }
}
