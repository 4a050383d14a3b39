using System.Collections.Concurrent;
using MathNet.Numerics.Integration;

namespace Wtd.Smoluchowski.Tests;

/// <summary>Harsh random problems, checked by identities between values that come from separate contours.</summary>
public class RandomSweepTests
{
    [Test]
    public void QuickSweep() => Sweep(120);

    [Test, Explicit("Takes about five minutes.")]
    public void FullSweep() => Sweep(10_000);

    internal static void Check(RandomProblem drawn)
    {
        var w = new SmoluchowskiEstimator().Estimate(drawn.Problem);
        var wait = w.FirstPassage;
        Expect(w.DecayRate > 0 && wait.Mean > 0 && wait.StdDev > 0 && double.IsFinite(wait.Skewness), "moments");

        // From before the fastest path to far in the tail.
        var (first, last) = (1e-19 * drawn.Time, 600 / w.DecayRate);
        double[] times = [.. Enumerable.Range(0, 14).Select(i => first * Math.Pow(last / first, i / 13.0)), 1e-4 * drawn.Time,
            0.003 * drawn.Time, 0.05 * drawn.Time, wait.Mean];
        foreach (var t in times)
        {
            var ended = 0.0;
            foreach (var direction in Enum.GetValues<Direction>().Where(direction => w.Probability(direction) > 0))
            {
                Expect(double.IsFinite(w.DensityLn(direction, t)), $"density {direction} at {t}");
                CheckIntegral(w.Given(direction), t);
                ended += w.CumulativeDistribution(direction, t);
            }

            Expect(Math.Abs(ended + w.Survival(t) - 1) < 2e-10, $"ended + surviving = {ended + w.Survival(t)} at {t}");
        }

        Expect(Math.Abs((w.Hazard(1e14 / w.DecayRate) / w.DecayRate) - 1) < 1e-9, "late hazard");
        Expect(Math.Abs(wait.CumulativeDistribution(wait.InverseCumulativeDistribution(0.3)) - 0.3) < 1e-9, "quantile");
    }

    // The density's integral over a short interval is the change in the smaller tail, to a tolerance relative to that tail.
    private static void CheckIntegral(ITimeDistribution law, double time)
    {
        Func<double, double> tail = law.Survival(time) < 0.5 ? law.Survival : law.CumulativeDistribution;
        if (tail(time) is var size && size > 1e-250 && law.Density(time) > 1e-250)
        {
            var end = time + Math.Min(0.02 * time, size / law.Density(time));
            var (change, integral) = (Math.Abs(tail(end) - size), GaussLegendreRule.Integrate(law.Density, time, end, 16));
            Expect(Math.Abs(change - integral) < 4e-10 * Math.Max(1, -Math.Log(size) / 100) * size,
                $"tail {size} changes by {change}, not {integral}, at {time}");
        }
    }

    private static void Expect(bool holds, string what)
    {
        if (!holds)
        {
            throw new InvalidOperationException(what);
        }
    }

    private static void Sweep(int count)
    {
        var failures = new ConcurrentBag<string>();
        Parallel.For(0, count, seed =>
        {
            var drawn = RandomProblem.Harsh(seed);
            try
            {
                Check(drawn);
            }
            catch (Exception failure) when (failure is InvalidOperationException or ArgumentException)
            {
                failures.Add($"seed {seed} ({drawn}): {failure.Message}");
            }
        });
        Assert.That(failures, Is.Empty, string.Join('\n', failures.Take(20)));
    }
}
