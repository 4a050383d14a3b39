using BenchmarkDotNet.Attributes;
using MathNet.Numerics;
using Wtd.Smoluchowski;

namespace Wtd.Benchmarks;

/// <summary>A fresh solve and its densities, beside the paper's diagonalisation.</summary>
[MemoryDiagnoser]
public class SmoluchowskiBenchmarks
{
    private const int Count = 1000;

    private readonly EscapeProblem _washboard = Washboard(PaperDiagonalisation.Depth);
    private readonly EscapeProblem _deep = Washboard(10 * PaperDiagonalisation.Depth);
    private readonly double[] _times = Generate.LogSpaced(Count, Math.Log10(0.005), 6);
    private readonly double[] _manyTimes = Generate.LogSpaced(10 * Count, Math.Log10(0.005), 6);
    private readonly double[] _deepTimes = Generate.LogSpaced(Count, Math.Log10(0.005), 64);
    private readonly double[] _densities = new double[10 * Count];
    private readonly SmoluchowskiDistribution _solved;

    public SmoluchowskiBenchmarks()
    {
        Control.UseSingleThread();
        _solved = new SmoluchowskiEstimator().Estimate(_washboard);
    }

    [Benchmark(Baseline = true)]
    public object DiagonalisationAlone() => PaperDiagonalisation.Decompose();

    [Benchmark]
    public double[] DiagonalisationAndDensities() => PaperDiagonalisation.Densities(_times);

    [Benchmark]
    public double[] SolveAndDensities() => Densities(new SmoluchowskiEstimator().Estimate(_washboard), _times);

    [Benchmark]
    public double[] TenTimesTheDensities() => Densities(new SmoluchowskiEstimator().Estimate(_washboard), _manyTimes);

    [Benchmark]
    public double[] TenTimesTheDepth() => Densities(new SmoluchowskiEstimator().Estimate(_deep), _deepTimes);

    [Benchmark(OperationsPerInvoke = Count)]
    public double[] OneMoreDensity() => Densities(_solved, _times);

    private static EscapeProblem Washboard(double depth) => new(new(new WashboardPotential(depth)), -1, 0, 1);

    private double[] Densities(SmoluchowskiDistribution distribution, double[] times)
    {
        distribution.Density(Direction.Right, times, _densities.AsSpan(0, times.Length));
        return _densities;
    }
}
