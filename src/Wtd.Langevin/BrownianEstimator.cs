using Wtd.Langevin.Dynamics;
using Wtd.Langevin.Files;
using Wtd.Langevin.Randomness;
using Wtd.Langevin.Runs;
using Wtd.Langevin.Simd;

namespace Wtd.Langevin;

/// <summary>Simulates waits by Brownian dynamics, on all cores and in SIMD lanes.</summary>
/// <remarks>One seed gives the same waits, bit for bit, for any number of threads or shards, and across checkpoints.</remarks>
public sealed class BrownianEstimator : IWaitingTimeEstimator
{
    // Floats serve while the noise of a step, and the way from the start to a wall, span about a thousand of their last bits.
    private const double FloatResolution = 1e-4;

    private static readonly TimeSpan Round = TimeSpan.FromMilliseconds(100);

    /// <summary>The number of waits, censored ones included, in all shards together. 10,000 by default, for errors near 1%.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not positive.</exception>
    public int Jumps { get; init => field = Require.AtLeast(value, 1, nameof(Jumps)); } = 10_000;

    /// <summary>Δt, in the process's unit of time. By default it is chosen so that its bias is well below the sampling error.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not positive and finite.</exception>
    public double? TimeStep { get; init => field = Require.PositiveOrNull(value, nameof(TimeStep)); }

    /// <summary>The scheme; <see cref="IntegrationScheme.HeunBridge"/> by default.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not one of the schemes.</exception>
    public IntegrationScheme Scheme
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw Require.OutOfRange(nameof(Scheme), (int)value, "HeunBridge or EulerMaruyama");
    }

    /// <summary>The time after which a wait is given up and recorded as censored. None by default.</summary>
    /// <remarks>Runs with different limits are independent even if they share a seed, so they can be combined.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">It is not positive and finite.</exception>
    public double? TimeLimit { get; init => field = Require.PositiveOrNull(value, nameof(TimeLimit)); }

    /// <summary>Whether to insist on double precision. By default single precision is used wherever it resolves the steps.</summary>
    public bool DoublePrecision { get; init; }

    /// <summary>The seed. By default each run draws its own, and its result reports it.</summary>
    public long? Seed { get; init; }

    /// <summary>The most threads to use; by default one per core.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not positive.</exception>
    public int MaxDegreeOfParallelism { get; init => field = Require.AtLeast(value, 1, nameof(MaxDegreeOfParallelism)); } =
        Environment.ProcessorCount;

    /// <summary>Told ten times a second how long the rest will take, and advised if that is half a day or more.</summary>
    public IProgress<ProgressReport>? Progress { get; init; }

    /// <summary>The part of the run to simulate; all of it by default. Shards need a <see cref="Seed"/>.</summary>
    /// <exception cref="ArgumentNullException">It is null.</exception>
    public Shard Shard { get; init => field = value ?? throw new ArgumentNullException(nameof(Shard)); } = Shard.Whole;

    /// <summary>A file in which the run keeps its state, and from which it resumes. In the end the file holds the result.</summary>
    /// <exception cref="ArgumentException">It is blank.</exception>
    public string? CheckpointPath
    {
        get;
        init => field = value?.Trim() is ""
            ? throw new ArgumentException("CheckpointPath must not be blank.", nameof(CheckpointPath))
            : value;
    }

    /// <summary>The wall-clock time between checkpoints; a minute by default. A cancelled run also writes one.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is negative.</exception>
    public TimeSpan CheckpointInterval
    {
        get;
        init => field = value >= TimeSpan.Zero
            ? value
            : throw Require.OutOfRange(nameof(CheckpointInterval), value.TotalSeconds, "zero or more seconds");
    } = TimeSpan.FromMinutes(1);

    /// <summary>The vector width. The runtime emulates those that the processor lacks.</summary>
    internal int VectorBits { get; init; } = SimdDispatch.WidestBits;

    /// <summary>Simulates the waits of a problem.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="cancellationToken">Stops the run, after a checkpoint if there is a <see cref="CheckpointPath"/>.</param>
    /// <exception cref="ArgumentException">The problem is null or not finite, or <see cref="TimeStep"/> is too coarse for it.</exception>
    /// <exception cref="InvalidOperationException">The run is split without a seed, or into more shards than it has waits.</exception>
    /// <exception cref="ToleranceNotMetException">The potential is too abrupt for any time step.</exception>
    /// <exception cref="InvalidDataException">The checkpoint is damaged or of another run. It is left as it is.</exception>
    /// <exception cref="IOException">The checkpoint cannot be read or written.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public BrownianDistribution Estimate(EscapeProblem problem, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        CheckShard();
        var reduced = new ReducedProblem(problem, cancellationToken);
        var state = RunState.Fresh(Recipe(reduced), Shard);
        var checkpoint = CheckpointPath is null ? null : new Checkpointer(CheckpointPath, CheckpointInterval);
        state = checkpoint?.Open(state, Seed is not null) ?? state;

        var simulation = new Simulation(reduced, state, Math.Min(MaxDegreeOfParallelism, Environment.ProcessorCount), VectorBits);
        var forecast = Progress is null ? null : new Forecast(reduced, state.Recipe);
        simulation.Run(Round, steps =>
        {
            Progress?.Report(forecast!.After(steps, simulation.Unfinished, simulation.Length));
            var stop = simulation.Unfinished == 0 || cancellationToken.IsCancellationRequested;
            if (checkpoint is not null && (stop || checkpoint.IsDue))
            {
                checkpoint.Save(simulation.State);
            }

            return !stop;
        });
        return simulation.Unfinished == 0
            ? Collect(simulation.State, cancellationToken)
            : throw new OperationCanceledException(cancellationToken);
    }

    IWaitingTimeDistribution IWaitingTimeEstimator.Estimate(EscapeProblem problem, CancellationToken cancellationToken) =>
        Estimate(problem, cancellationToken);

    /// <summary>One particle's path, with no walls but the ends of the potential's domain, which reflect.</summary>
    /// <remarks>It follows <see cref="Seed"/>, <see cref="Scheme"/> and <see cref="TimeStep"/>, and is simulated as it is read.</remarks>
    /// <param name="process">The dynamics.</param>
    /// <param name="start">The position at t = 0, in units of length.</param>
    /// <param name="duration">How long to follow the particle, in units of time.</param>
    /// <param name="interval">The time between samples; by default every step. The step is shortened to divide it.</param>
    /// <param name="cancellationToken">Stops this call, and the reading of the trajectory.</param>
    /// <exception cref="ArgumentException">
    /// The process is null, the start is outside its domain, a time is not positive and finite, or the step is too coarse.
    /// </exception>
    /// <exception cref="ToleranceNotMetException">The potential is too abrupt for any time step.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public BrownianTrajectory Trajectory(
        DiffusionProcess process, double start, double duration, double? interval = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(process);
        Require.Between(Require.Finite(start), process.Potential.Domain.From, process.Potential.Domain.To, nameof(start));
        Require.Positive(duration);
        Require.Positive(interval ?? duration, nameof(interval));
        return new(this, process, start, duration, interval, cancellationToken);
    }

    // Sorting millions of waits takes seconds and cannot be interrupted, so a caller who cancels leaves it behind.
    private BrownianDistribution Collect(RunState state, CancellationToken cancellationToken) =>
        Jumps > 1_000_000 && cancellationToken.CanBeCanceled
            ? Task.Run(() => new BrownianDistribution(state), cancellationToken).WaitAsync(cancellationToken).GetAwaiter().GetResult()
            : new(state);

    private void CheckShard()
    {
        if (Shard.Count > 1 && Seed is null)
        {
            throw new InvalidOperationException($"Seed is not set, so {Shard} could not be merged. Give every shard the same seed.");
        }

        if (Shard.Count > Jumps)
        {
            throw new InvalidOperationException(Invariant($"Jumps = {Jumps} cannot be split into {Shard.Count} shards. Use fewer."));
        }
    }

    private RunRecipe Recipe(ReducedProblem problem)
    {
        // In a long run the bias must shrink with the sampling error.
        var step = TimeStepRule.CheckOrChoose(problem, Scheme, Math.Min(TimeStepRule.UsualBias, 0.3 / Math.Sqrt(Jumps)), TimeStep);
        var finest = Math.Min(Math.Sqrt(2 * step / problem.Coordinates.TimeUnit), problem.Clearance);
        var extent = Math.Max(Math.Abs(problem.Grid.Left.Position), Math.Abs(problem.Grid.Right.Position));
        return new(
            ProblemFingerprint.Of(problem.Problem), Scheme, DoublePrecision || finest < FloatResolution * extent, step,
            TimeLimit ?? double.PositiveInfinity, Seed ?? SplitMix.FreshSeed(), Jumps);
    }
}
