using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Engines;
using Wtd.Langevin;

namespace Wtd.Benchmarks;

/// <summary>The whole distribution of a washboard at the default tolerance, on two threads.</summary>
[SimpleJob(RunStrategy.Monitoring, warmupCount: 0, iterationCount: 3)]
public class RareEventBenchmarks
{
    [Params(15, 40)]
    public double Depth { get; set; }

    /// <summary>As a share of the critical force.</summary>
    [Params(0, 0.6, 0.95)]
    public double Tilt { get; set; }

    [Benchmark]
    public RareEventDistribution Estimate() => new RareEventEstimator { Seed = 1, MaxDegreeOfParallelism = 2 }
        .Estimate(EscapeProblem.FromWell(new(new WashboardPotential(Depth, Tilt * Math.PI * Depth)), 0));
}
