namespace Wtd.Numerics;

/// <summary>The derivative of a function whose length scale is unknown: it may be in metres or in reduced units.</summary>
internal static class Differentiation
{
    // Not a power of two, so that rounding errors at successive steps do not repeat.
    private const double Growth = 2.3;

    /// <summary>Grows the step out of the rounding noise, and stops before it can span a feature of the function.</summary>
    public static double Derivative(Func<double, double> function, double x)
    {
        var centre = function(x);
        if (!double.IsFinite(centre))
        {
            return double.NaN;
        }

        var step = Math.Max(Math.Abs(x) * 1e-13, 1e-60);
        while (step < 1e60 && Change(function, x, centre, 100 * step) <= 1e-11 * Math.Abs(centre))
        {
            step *= 100;
        }

        double best = 0, leastError = double.PositiveInfinity;
        double previousSlope = double.NaN, previousEstimate = double.NaN;
        for (var settled = 0; step < 1e60 && settled < 40; step *= Growth)
        {
            double above = x + step, below = x - step;
            double up = function(above), down = function(below);
            if (!double.IsFinite(up - down))
            {
                break;
            }

            var slope = (up - down) / (above - below);
            var estimate = previousSlope + ((previousSlope - slope) / ((Growth * Growth) - 1));
            var change = Math.Abs(up - centre) + Math.Abs(down - centre);
            var error = ((Math.Abs(estimate - previousEstimate) * step) + (2e-16 * Math.Abs(centre))) / change;
            if (error < leastError)
            {
                (best, leastError) = (estimate, error);
            }

            if (leastError < 1e-15 || (leastError < 1e-5 && error > 1e3 * leastError))
            {
                break;
            }

            settled += leastError < 1e-5 ? 1 : 0;
            (previousSlope, previousEstimate) = (slope, estimate);
        }

        return best;
    }

    private static double Change(Func<double, double> function, double x, double centre, double step) =>
        Math.Abs(function(x + step) - centre) + Math.Abs(function(x - step) - centre);
}
