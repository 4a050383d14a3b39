using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Engines;
using Wtd.Langevin;

namespace Wtd.Benchmarks.Brownian;

/// <summary>The paper's scheme in the washboard of depth 5 at Δt = 1e-5, beside C. An operation is 1,000 steps.</summary>
[SimpleJob(RunStrategy.Monitoring, warmupCount: 0, iterationCount: 3)]
public class BrownianKernelBenchmarks
{
    private const double TimeStep = 1e-5;

    // 50,000 waits of 5.41 each. Simulate checks it.
    private const int Operations = 27_050_000;
    private const int CAutoOperations = 2_000_000;

    private static readonly double[] Knots = [.. Enumerable.Range(-100, 201).Select(i => i / 100.0)];

    private readonly WashboardPotential _washboard = new(5);
    private CBaseline? _c;

    [GlobalSetup(Targets = [nameof(CTuned), nameof(CTunedTwice), nameof(CAuto)])]
    public void Compile() => _c = new();

    [GlobalCleanup]
    public void Clean() => _c?.Delete();

    [Benchmark(Baseline = true, OperationsPerInvoke = Operations)]
    public string CTuned() => _c!.Run("tuned", 1000L * Operations);

    /// <summary>Two processes at once: what the machine allows two threads.</summary>
    [Benchmark(OperationsPerInvoke = Operations)]
    public string CTunedTwice()
    {
        var other = Task.Run(() => _c!.Run("tuned", 500L * Operations));
        return _c!.Run("tuned", 500L * Operations) + other.Result;
    }

    [Benchmark(OperationsPerInvoke = CAutoOperations)]
    public string CAuto() => _c!.Run("auto", 1000L * CAutoOperations);

    [Benchmark(OperationsPerInvoke = Operations)]
    public double SinglePrecision() => Simulate(_washboard);

    [Benchmark(OperationsPerInvoke = Operations)]
    public double DoublePrecision() => Simulate(_washboard, doublePrecision: true);

    [Benchmark(OperationsPerInvoke = Operations)]
    public double Lambda() => Simulate(Potential.FromFunction(x => _washboard.Energy(x)));

    [Benchmark(OperationsPerInvoke = Operations)]
    public double Table() => Simulate(Potential.FromTable(Knots, Array.ConvertAll(Knots, _washboard.Energy)));

    [Benchmark(OperationsPerInvoke = Operations)]
    public double TwoThreads() => Simulate(_washboard, threads: 2);

    private static double Simulate(IPotential potential, bool doublePrecision = false, int threads = 1)
    {
        var steps = new BrownianEstimator
        {
            Jumps = 50_000,
            TimeStep = TimeStep,
            Scheme = IntegrationScheme.EulerMaruyama,
            DoublePrecision = doublePrecision,
            MaxDegreeOfParallelism = threads,
            Seed = 1,
        }.Estimate(new(new DiffusionProcess(potential), -1, 0, 1)).Waits.Sum(wait => wait.Time) / TimeStep;
        return Math.Abs((steps / 1000 / Operations) - 1) < 0.015
            ? steps
            : throw new InvalidOperationException("The run did not take the number of steps that its time is divided by.");
    }
}
