using Wtd.Testing;

namespace Wtd.Langevin.Tests.RareEvents;

[TestFixture(false)]
[TestFixture(true)]
public class RareEventContractTests(bool reflecting) : DistributionContract
{
    protected override double Tolerance => 1e-7;

    protected override IWaitingTimeDistribution Create() => new RareEventEstimator { Seed = 1, Tolerance = 0.15 }
        .Estimate(reflecting ? Problems.Uneven : ReferenceCase.Named("washboard-15-force-0.2").Problem);
}
