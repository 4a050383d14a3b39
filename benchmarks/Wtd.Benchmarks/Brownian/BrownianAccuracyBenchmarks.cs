using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Engines;
using Wtd.Langevin;
using Wtd.Smoluchowski;

namespace Wtd.Benchmarks.Brownian;

/// <summary>The time to a standard error of 0.3% in the mean wait of the washboard of depth 5, on one thread.</summary>
[SimpleJob(RunStrategy.Monitoring, warmupCount: 0, iterationCount: 3)]
public class BrownianAccuracyBenchmarks
{
    private const double Accuracy = 0.003;

    private readonly EscapeProblem _problem = new(new DiffusionProcess(new WashboardPotential(5)), -1, 0, 1);
    private double _exactMean;

    [GlobalSetup]
    public void Solve() => _exactMean = new SmoluchowskiEstimator().Estimate(_problem).FirstPassage.Mean;

    [Benchmark(Baseline = true)]
    public double PaperScheme() => Mean(IntegrationScheme.EulerMaruyama, 1e-5);

    [Benchmark]
    public double DefaultScheme() => Mean(IntegrationScheme.HeunBridge, null);

    private double Mean(IntegrationScheme scheme, double? timeStep)
    {
        var result = new BrownianEstimator { Jumps = 112_000, Scheme = scheme, TimeStep = timeStep, Seed = 1, MaxDegreeOfParallelism = 1 }
            .Estimate(_problem);
        var mean = result.FirstPassage.Mean;
        return result.MeanStandardError <= Accuracy * mean && Math.Abs((mean / _exactMean) - 1) <= 3 * Accuracy
            ? mean
            : throw new InvalidOperationException($"The accuracy was not reached: {result}");
    }
}
