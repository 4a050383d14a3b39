using BenchmarkDotNet.Attributes;
using MathNet.Numerics;
using Wtd.Smoluchowski;

namespace Wtd.Benchmarks;

/// <summary>The job that benchmarks/constant-drift.R gives to R's packages, with a fresh solve each time.</summary>
public class ConstantDriftBenchmarks
{
    private readonly EscapeProblem _problem = new(new(Potential.Polynomial([0, -3])), -1, 0.25, 1);
    private double[] _times = [];
    private double[] _densities = [];

    [Params(1000, 100_000)]
    public int Points { get; set; }

    [GlobalSetup]
    public void Setup() => (_times, _densities) = (Generate.LogSpaced(Points, -2, Math.Log10(3)), new double[Points]);

    [Benchmark]
    public double[] SolveAndDensities()
    {
        new SmoluchowskiEstimator().Estimate(_problem).Density(Direction.Right, _times, _densities);
        return _densities;
    }
}
