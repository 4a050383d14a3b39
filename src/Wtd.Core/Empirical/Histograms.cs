using MathNet.Numerics.Distributions;
using Wtd.Numerics;

namespace Wtd.Empirical;

/// <summary>Chooses bins, and estimates the density in them.</summary>
internal static class Histograms
{
    private const double LeastBinsPerDecade = 3, MostBinsPerDecade = 1e4;
    private const int LeastInTheTail = 3;

    /// <summary>Edges at equal ratios, left out where a bin would hold too few waits. None if no wait ended in the direction.</summary>
    public static double[] Edges(LifeTable table, Direction? direction)
    {
        double[] times = [.. table.Rows.SelectMany(row => Enumerable.Repeat(row.Time, row.Count(direction)))];
        if (times.Length == 0)
        {
            return [];
        }

        // The Freedman–Diaconis rule in log t, half as wide again, because the bins that are read most hold the fewest waits.
        var root = Math.Cbrt(times.Length);
        var width = 3 * Math.Log10(times[(int)(0.75 * times.Length)] / times[times.Length / 4]) / root;
        var perDecade = width > 0 ? Math.Clamp(Math.Round(1 / width), LeastBinsPerDecade, MostBinsPerDecade) : LeastBinsPerDecade;
        double EdgeAtOrAbove(double time) => Math.Max(Math.Pow(10, Math.Ceiling(perDecade * Math.Log10(time)) / perDecade), time);

        // Times rounded to a grid would fill bins unevenly, unless the edges lie midway between them.
        double[] distinct = [.. times.Distinct()];
        var rounded = distinct.Length > 1 && 2 * distinct.Length < times.Length;

        // The first bin starts just before the first wait, so that it does not blur a sharp onset such as a dead time.
        var gap = distinct.Length > 1 ? (distinct[1] - distinct[0]) / (rounded ? 2 : 1) : distinct[0];
        List<double> edges = [Math.Min(Math.Max(distinct[0] - gap, distinct[0] / 2), Math.BitDecrement(distinct[0]))];
        for (int first = 0, least = (int)root; first + (2 * least) <= times.Length;)
        {
            var edge = EdgeAtOrAbove(times[first + least - 1]);
            while (first < times.Length && times[first] <= edge)
            {
                first++;
            }

            // A wide bin in the falling tail would lie above the density at its middle, so few waits must do there.
            least = 2 * first > times.Length ? Math.Min(least, LeastInTheTail) : least;
            if (first + least <= times.Length)
            {
                edges.Add(rounded ? (times[first - 1] + times[first]) / 2 : edge);
            }
        }

        var last = rounded ? distinct[^1] + ((distinct[^1] - distinct[^2]) / 2) : EdgeAtOrAbove(times[^1]);
        return [.. edges, table.Unobserved > 0 ? Math.Min(last, table.End) : last];
    }

    /// <summary>The bins between ascending edges, as far as any wait was watched.</summary>
    public static List<HistogramBin> Bins(LifeTable table, Direction? direction, IReadOnlyList<double> edges, double confidence)
    {
        List<HistogramBin> bins = [];
        var (row, greenwood, end) = (0, 0.0, table.Unobserved > 0 ? table.End : double.PositiveInfinity);
        for (var i = 1; i < edges.Count && edges[i - 1] < end; i++)
        {
            var (from, to) = (edges[i - 1], Math.Min(edges[i], end));
            for (; row < table.Rows.Length && table.Times[row] <= from; row++)
            {
                var (ended, watched) = ((double)table.Rows[row].Count(null), table.Rows[row].Watched);
                greenwood += ended / watched / Math.Max(watched - ended, 1);
            }

            var inside = table.Rows[row..table.RowsUpTo(to)];
            var (count, mass) = (inside.Sum(r => r.Count(direction)), inside.Sum(r => r.Probability(direction)));
            var variance = (mass * mass * greenwood) + LifeTable.Variance(inside, (_, side) => side == (direction ?? side) ? 1 : 0, 0);

            // The number of uncensored waits that would give this variance. Without censoring it is the number of waits.
            var size = count > 0 && mass < 1 - 1e-9
                ? mass * (1 - mass) / variance
                : 1 / table.Rows[Math.Min(row + Math.Max(inside.Length - 1, 0), table.Rows.Length - 1)].Weight;
            var (lower, upper) = ClopperPearson(Math.Min(mass, 1), size, (1 - confidence) / 2);
            bins.Add(new(from, to, count, mass / (to - from), lower / (to - from), upper / (to - from)));
        }

        return bins;
    }

    private static (double Lower, double Upper) ClopperPearson(double share, double size, double tail)
    {
        double hits = share * size, misses = (1 - share) * size;
        return (
            hits > 0 ? Bisection.Find(p => Beta.CDF(hits, misses + 1, p) >= tail, 0, share) : 0,
            misses > 0 ? Bisection.Find(p => Beta.CDF(hits + 1, misses, p) >= 1 - tail, share, 1) : 1);
    }
}
