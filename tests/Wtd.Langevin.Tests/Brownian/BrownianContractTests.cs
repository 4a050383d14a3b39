using Wtd.Testing;

namespace Wtd.Langevin.Tests.Brownian;

public class BrownianContractTests : DistributionContract
{
    private const int Jumps = 20_000;

    // The density is a histogram.
    protected override double Tolerance => 1 / Math.Sqrt(Jumps);

    protected override IWaitingTimeDistribution Create() =>
        ((IWaitingTimeEstimator)new BrownianEstimator { Jumps = Jumps, Seed = 1 }).Estimate(Problems.Tilted, CancellationToken.None);
}
