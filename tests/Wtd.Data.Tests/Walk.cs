using MathNet.Numerics.Distributions;

namespace Wtd.Data.Tests;

/// <summary>Trajectories with D = kT = 1, by Heun's method.</summary>
internal static class Walk
{
    public static double[] In(IPotential potential, int samples, double interval, int seed = 1, double start = 0)
    {
        var (random, x, step) = (new Random(seed), start, interval / 2);
        var positions = new double[samples];
        for (var i = 0; i < 2 * samples; i++)
        {
            var (kick, force) = (Normal.Sample(random, 0, Math.Sqrt(2 * step)), potential.Force(x));
            positions[i / 2] = x += (step * (force + potential.Force(x + (step * force) + kick)) / 2) + kick;
        }

        return positions;
    }

    public static IEnumerable<double> WithNoise(this IEnumerable<double> positions, double size) =>
        positions.Zip(Normal.Samples(new Random(2), 0, size), (x, noise) => x + noise);

    public static MeasuredTrajectory Measured(this IEnumerable<double> positions, double interval, double? period = null, int block = 1) =>
        MeasuredTrajectory.From(
            Table.Of("x\n" + Table.Rows(positions)), new("x") { Interval = interval, Period = period, BlockSize = block });
}
