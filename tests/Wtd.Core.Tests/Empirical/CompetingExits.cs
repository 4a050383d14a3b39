namespace Wtd.Core.Tests.Empirical;

/// <summary>Waits with known answers: a delay of 0.25, then exits to the left at rate 0.5 and to the right at rate 1.5.</summary>
internal static class CompetingExits
{
    public const double Delay = 0.25, Rate = 2, RightShare = 0.75, Mean = Delay + (1 / Rate);

    public static double Survival(double time) => Math.Exp(-Rate * Math.Max(time - Delay, 0));

    public static EmpiricalDistribution Observe(int count, int seed, double limit = double.PositiveInfinity, double rightShare = RightShare)
    {
        var random = new Random(seed);
        return new(Enumerable.Range(0, count).Select(_ => Delay - (Math.Log(1 - random.NextDouble()) / Rate)).Select(
            time => time > limit ? Wait.Censored(limit) : new(time, random.NextDouble() < rightShare ? Direction.Right : Direction.Left)));
    }

    /// <summary>A large run with a short limit, and a small one whose limit leaves a fifth of the probability unseen.</summary>
    public static EmpiricalDistribution ObserveWithLimits(int seed) =>
        EmpiricalDistribution.Combine(Observe(1500, 2 * seed, limit: 0.35), Observe(600, (2 * seed) + 1, limit: 1));
}
