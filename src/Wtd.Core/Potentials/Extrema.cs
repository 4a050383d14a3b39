using Wtd.Numerics;

namespace Wtd.Potentials;

/// <summary>Finds the minima and maxima of any potential.</summary>
internal static class Extrema
{
    // Wiggles below this share of the energy's size are rounding.
    private const double Resolution = 1e-12;

    /// <summary>The extrema strictly inside the interval: ascending, and so minima and maxima in turn.</summary>
    public static List<(double Position, bool IsMinimum)> Find(IPotential potential, double from, double to)
    {
        ArgumentNullException.ThrowIfNull(potential);
        Require.Interval(from, to);
        if (potential is WashboardPotential washboard)
        {
            return OfWashboard(washboard, from, to);
        }

        var fitter = new ChebyshevFitter(potential.Energy, "The potential", from, to);
        var size = Math.Max(fitter.Highest, -fitter.Lowest);
        var energy = fitter.Fit(1e-14 * size, potential.Knots(from, to));
        return Find(energy, Resolution * size);
    }

    /// <summary>The extrema that stand out by more than <paramref name="threshold"/> on both sides.</summary>
    public static List<(double Position, bool IsMinimum)> Find(PiecewiseChebyshev energy, double threshold)
    {
        var slope = energy.Derivative();

        // A shallow well, or one next to an end, can lie wholly between two samples. It cannot between inflections and level points.
        var positions = WithZeros(WithZeros([.. energy.Sample(32).Select(sample => sample.X)], slope.Derivative()), slope);
        var samples = positions.ConvertAll(x => (X: x, Value: energy[x]));
        var found = new List<(double, bool)>();
        var (trend, turn) = (0, 0);
        for (var i = 1; i < samples.Count; i++)
        {
            var change = samples[i].Value - samples[turn].Value;
            if (change * trend > 0)
            {
                turn = i;
            }
            else if (Math.Abs(change) > threshold)
            {
                if (trend != 0)
                {
                    var sign = trend;
                    found.Add((Bisection.Find(x => sign * slope[x] <= 0, samples[turn - 1].X, samples[turn + 1].X), trend < 0));
                }

                (trend, turn) = (Math.Sign(change), i);
            }
        }

        return found;
    }

    /// <summary>The index of the minimum downhill from a position, if there is one.</summary>
    public static int? MinimumBelow(List<(double Position, bool IsMinimum)> extrema, double x)
    {
        var index = extrema.FindLastIndex(point => point.Position <= x);
        index = index >= 0 && extrema[index].IsMinimum ? index : index + 1;
        return index < extrema.Count && extrema[index].IsMinimum ? index : null;
    }

    private static List<double> WithZeros(List<double> positions, PiecewiseChebyshev function)
    {
        List<double> result = [positions[0]];
        foreach (var (from, to) in positions.Zip(positions.Skip(1)))
        {
            var sign = Math.Sign(function[from]);
            if (sign * function[to] < 0 && Bisection.Find(x => sign * function[x] <= 0, from, to) is var zero && zero > from && zero < to)
            {
                result.Add(zero);
            }

            result.Add(to);
        }

        return result;
    }

    private static List<(double, bool)> OfWashboard(WashboardPotential washboard, double from, double to)
    {
        var found = new List<(double Position, bool)>();
        if ((to - from) / washboard.Period > 1e7)
        {
            throw Require.OutOfRange(nameof(to), to, Invariant($"within 1e7 periods of from = {from}"));
        }

        var first = Math.Floor(from / washboard.Period) - 1;
        for (var i = 0; washboard.HasWells && i <= ((to - from) / washboard.Period) + 3; i++)
        {
            found.Add((washboard.Minimum((long)first + i), true));
            found.Add((washboard.Maximum((long)first + i), false));
        }

        return found.FindAll(point => point.Position > from && point.Position < to);
    }
}
