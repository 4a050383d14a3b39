using System.Diagnostics;
using Wtd.Langevin.Dynamics;
using Wtd.Langevin.Kernels;
using Wtd.Langevin.Simd;

namespace Wtd.Langevin.Runs;

/// <summary>Runs a shard in short rounds. Between them no thread is at work, so its state can be reported or saved.</summary>
internal sealed class Simulation : ISimdFactory<IWaitKernel[]>
{
    private readonly ReducedProblem _problem;
    private readonly WaitLedger _ledger;
    private readonly int _threads;
    private readonly IWaitKernel[] _kernels;

    public Simulation(ReducedProblem problem, RunState state, int threads, int vectorBits)
    {
        (_problem, _ledger) = (problem, new(state));
        _threads = Math.Clamp(_ledger.Unclaimed, 1, threads);
        _kernels = SimdDispatch.Create(this, state.Recipe.DoublePrecision, vectorBits);
    }

    public int Length => _ledger.Length;

    public int Unfinished => _ledger.Unclaimed + _kernels.Sum(kernel => kernel.Active);

    /// <summary>Valid until the next round.</summary>
    public RunState State => _ledger.Snapshot(_kernels.SelectMany(kernel => kernel.Walkers));

    /// <summary>Simulates in rounds of about the given wall-clock time. After each, <paramref name="goOn"/> is told its steps.</summary>
    public void Run(TimeSpan round, Func<long, bool> goOn)
    {
        var (steps, deadline) = (0L, Deadline());
        Workers.RunRounds(_kernels.Length, index => Interlocked.Add(ref steps, _kernels[index].Run(deadline)), () =>
        {
            var more = goOn(steps);
            (steps, deadline) = (0, Deadline());
            return more;
        });

        long Deadline() => Stopwatch.GetTimestamp() + (long)(round.TotalSeconds * Stopwatch.Frequency);
    }

    IWaitKernel[] ISimdFactory<IWaitKernel[]>.Create<TV>()
    {
        var stepper = Stepper<TV>.For(_problem, _ledger.Recipe.Scheme, _ledger.Recipe.TimeStep / _problem.Coordinates.TimeUnit);
        var share = 1 + ((_ledger.Unclaimed - 1) / _threads);
        return [.. Enumerable.Range(0, _threads).Select(_ => new WaitKernel<TV>(_problem, stepper, _ledger, share))];
    }
}
