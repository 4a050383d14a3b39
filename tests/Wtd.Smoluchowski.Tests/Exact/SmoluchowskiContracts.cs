using Wtd.Testing;

namespace Wtd.Smoluchowski.Tests;

[TestFixture("washboard-15-force-0.2")]
[TestFixture("double-well-reflecting")]
[TestFixture("colloid-si-units")]
[TestFixture("spread")]
public class SmoluchowskiContracts(string name) : DistributionContract
{
    protected override IWaitingTimeDistribution Create()
    {
        var process = new DiffusionProcess(new WashboardPotential(4, 1));
        return new SmoluchowskiEstimator().Estimate(
            name == "spread" ? new(process, -1, StartDistribution.Boltzmann(process, -0.5, 0.5), 1) : ReferenceCase.Named(name).Problem);
    }
}
