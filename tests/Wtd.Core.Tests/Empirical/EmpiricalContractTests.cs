using Wtd.Testing;

namespace Wtd.Core.Tests.Empirical;

[TestFixture(double.PositiveInfinity)]
[TestFixture(0.8)]
public class EmpiricalContractTests(double limit) : DistributionContract
{
    private const int Count = 20_000;

    // The histogram and the steps agree at bin edges, and differ by sampling error between them.
    protected override double Tolerance => 1 / Math.Sqrt(Count);

    protected override IWaitingTimeDistribution Create() => CompetingExits.Observe(Count, seed: 1, limit);
}
