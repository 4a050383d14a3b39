using BenchmarkDotNet.Attributes;
using Wtd.Smoluchowski;

namespace Wtd.Benchmarks;

/// <summary>The whole estimate, both bases and their comparison included, against the paper's decomposition alone.</summary>
[MemoryDiagnoser]
public class SpectralBenchmarks
{
    private readonly SpectralEstimator _estimator = new();
    private readonly EscapeProblem _level = EscapeProblem.FromWell(new(new WashboardPotential(PaperDiagonalisation.Depth)), 0);
    private readonly EscapeProblem _tilted = EscapeProblem.FromWell(
        new(new WashboardPotential(PaperDiagonalisation.Depth, 3 * Math.PI)), 0);
    private readonly EscapeProblem _deep = EscapeProblem.FromWell(new(new WashboardPotential(20)), 0);
    private readonly EscapeProblem _steep = EscapeProblem.FromWell(new(new WashboardPotential(20, 12 * Math.PI)), 0);

    [Benchmark(Baseline = true)]
    public object PaperMatrix() => PaperDiagonalisation.Decompose();

    [Benchmark]
    public SpectralDistribution Level() => _estimator.Estimate(_level);

    [Benchmark]
    public SpectralDistribution Tilted() => _estimator.Estimate(_tilted);

    [Benchmark]
    public SpectralDistribution Deep() => _estimator.Estimate(_deep);

    [Benchmark]
    public SpectralDistribution DeepAndSteep() => _estimator.Estimate(_steep);
}
