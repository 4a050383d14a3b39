using Wtd.Testing;

namespace Wtd.Master.Tests;

[TestFixture("estimator")]
[TestFixture("closed form")]
[TestFixture("stiff ring")]
public class MasterContracts(string name) : DistributionContract
{
    protected override IWaitingTimeDistribution Create() => name switch
    {
        "estimator" => new MasterEquationEstimator().Estimate(ReferenceCase.Named("washboard-15-force-0.2").Problem),
        "closed form" => new TwoStateModel(new(2, 3), new(0.5, 1)).After(Direction.Left),
        _ => new MasterEquation(
            new(0, 1, 1e6), new(1, 0, 1e6), new(1, 2, 1e-2), new(2, 0, 1e-2, Direction.Right), new(0, 2, 1e-3, Direction.Left))
                .After(Direction.Right),
    };
}
