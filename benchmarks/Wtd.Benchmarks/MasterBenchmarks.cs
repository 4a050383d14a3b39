using BenchmarkDotNet.Attributes;
using Wtd.Master;

namespace Wtd.Benchmarks;

public class MasterBenchmarks
{
    private const int States = 50;

    private readonly EscapeProblem _problem = EscapeProblem.FromWell(new(new WashboardPotential(15, 3 * Math.PI)), 0);
    private readonly MasterDistribution _closedForm = new TwoStateModel(new(1e6, 1e6), new(1e-6, 1e-6)).After(Direction.Right);

    // A ring whose rates span twelve decades.
    private readonly MasterEquation _ring = new(Enumerable.Range(0, States).SelectMany(i => new Transition[]
    {
        new(i, (i + 1) % States, Math.Pow(10, i % 13), i == States - 1 ? Direction.Right : null),
        new((i + 1) % States, i, Math.Pow(10, i % 13), i == States - 1 ? Direction.Left : null),
    }));

    private readonly MasterDistribution _general;

    public MasterBenchmarks() => _general = StiffRing();

    [Benchmark]
    public double KramersIntegral() => KramersRate.Of(_problem, Direction.Right);

    [Benchmark]
    public double KramersFourthOrder() => KramersRate.Of(_problem, Direction.Right, KramersApproximation.FourthOrder);

    [Benchmark]
    public MasterDistribution TwoStateEstimate() => new MasterEquationEstimator().Estimate(_problem);

    [Benchmark]
    public double TwoStateDensity() => _closedForm.Density(Direction.Right, 12.3);

    [Benchmark]
    public MasterDistribution StiffRing() => _ring.After(Direction.Right);

    [Benchmark]
    public double StiffRingDensity() => _general.Density(Direction.Right, 12.3);
}
