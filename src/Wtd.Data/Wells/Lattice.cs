namespace Wtd.Data.Wells;

/// <summary>Evenly spaced positions, some of which may be missing.</summary>
internal sealed record Lattice(double Period, int Points)
{
    private const int LeastPoints = 6;

    /// <summary>Null unless nearly all of the ascending positions lie on one lattice.</summary>
    public static Lattice? Fit(double[] positions)
    {
        if (positions.Length < LeastPoints)
        {
            return null;
        }

        double[] gaps = [.. positions.Zip(positions.Skip(1), (a, b) => b - a)];
        var lowest = gaps.Order().ElementAt(gaps.Length / 3);
        var usual = gaps.Where(gap => Math.Abs(gap - lowest) < 0.3 * lowest).Average();
        var sites = new double[positions.Length];
        for (var i = 1; i < sites.Length; i++)
        {
            sites[i] = sites[i - 1] + Math.Round(gaps[i - 1] / usual);
        }

        var (origin, period) = MathNet.Numerics.Fit.Line(sites, positions);
        var points = positions.Where((position, i) => Math.Abs(position - origin - (sites[i] * period)) < 0.1 * period).Count();
        return points >= 0.9 * positions.Length ? new(period, points) : null;
    }
}
