using Wtd.Testing;

namespace Wtd.Smoluchowski.Tests;

[TestFixture("spectral", "washboard-15-force-0.2")]
[TestFixture("spectral", "double-well-reflecting")]
[TestFixture("spectral", "drift-3")]
[TestFixture("FTCS", "colloid-si-units")]
[TestFixture("FTCS", "washboard-5")]
public class DiscretisedContracts(string route, string name) : DistributionContract
{
    // The density of FTCS has small steps between its intervals of time, which the contract's quadrature does not know of.
    protected override double Tolerance => route == "FTCS" ? 1e-6 : base.Tolerance;

    protected override IWaitingTimeDistribution Create() =>
        (route == "FTCS" ? (IWaitingTimeEstimator)new FtcsEstimator() : new SpectralEstimator())
            .Estimate(ReferenceCase.Named(name).Problem);
}
