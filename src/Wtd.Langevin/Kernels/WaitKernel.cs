using System.Diagnostics;
using Wtd.Langevin.Dynamics;
using Wtd.Langevin.Randomness;
using Wtd.Langevin.Runs;
using Wtd.Langevin.Simd;

namespace Wtd.Langevin.Kernels;

/// <summary>Keeps the lanes of a <see cref="WalkerBlock{TV}"/> supplied with waits, and runs every one of them to its end.</summary>
/// <remarks>A wait's random numbers come from the seed and its own number, so it does not matter who runs it, or when.</remarks>
internal sealed class WaitKernel<TV> : IWaitKernel
    where TV : unmanaged, ISimd<TV>
{
    // Part of what a seed means: changing it changes the events.
    private const int BlockSteps = 32;
    private const int BlocksPerClockReading = 64;
    private const int Vacant = -1;

    private readonly ReducedProblem _problem;
    private readonly WaitLedger _ledger;
    private readonly WalkerBlock<TV> _block;
    private readonly double _reducedStep;
    private readonly long _stepLimit;
    private readonly int[] _slots;
    private readonly long[] _births;
    private long _clock;
    private long _nextExpiry = long.MaxValue;

    /// <summary>Takes up as many as <paramref name="share"/> waits at a time.</summary>
    public WaitKernel(ReducedProblem problem, Stepper<TV> stepper, WaitLedger ledger, int share)
    {
        (_problem, _ledger, _reducedStep) = (problem, ledger, stepper.Step);
        _block = new(stepper, HasBridge, BlockSteps);
        _stepLimit = (long)Math.Min(ledger.Recipe.TimeLimit / ledger.Recipe.TimeStep, long.MaxValue / 4) + 1;
        Active = Math.Min(share, WalkerBlock<TV>.Capacity);
        (_slots, _births) = (new int[Active], new long[Active]);
        Array.Fill(_slots, Vacant);
        Refill(Active);
    }

    public int Active { get; private set; }

    public IEnumerable<Walker> Walkers => Enumerable.Range(0, Active).Select(WalkerIn);

    private bool HasBridge => _ledger.Recipe.Scheme == IntegrationScheme.HeunBridge;

    public long Run(long deadline)
    {
        var (left, right) = _problem.Exits;

        // The clock is written back only when a wait ends, since its cache line may hold what another thread reads.
        var (steps, clock) = (0L, _clock);
        for (var blocks = 1; Active > 0 && (blocks % BlocksPerClockReading != 0 || Stopwatch.GetTimestamp() < deadline); blocks++)
        {
            var crossings = _block.Advance(Active, left, right);
            steps += Active * BlockSteps;
            clock += BlockSteps;
            if (crossings.Length > 0 || clock >= _nextExpiry)
            {
                Settle(crossings, clock);
            }
        }

        _clock = clock;
        return steps;
    }

    private void Settle(ReadOnlySpan<Crossing> crossings, long clock)
    {
        _clock = clock;
        foreach (ref readonly var crossing in crossings)
        {
            Finish(crossing);
        }

        if (crossings.Length + (_clock >= _nextExpiry ? Expire() : 0) is var vacancies and > 0)
        {
            Refill(vacancies);
        }
    }

    private void Finish(in Crossing crossing)
    {
        var slot = _slots[crossing.Lane];
        var share = 1.0;
        if (HasBridge)
        {
            // Negative stream numbers are kept for this draw.
            var random = new SplitMix(_ledger.Recipe.StreamSeed, ~(_ledger.FirstWait + slot));
            share = BrownianBridge.TouchTime(crossing.Before, crossing.After, _reducedStep, ref random);
        }

        var time = (_clock - BlockSteps - _births[crossing.Lane] + crossing.Step + share) * _ledger.Recipe.TimeStep;
        _ledger.Record(slot, time, crossing.Direction == Direction.Left ? Outcome.Left : Outcome.Right);
        _slots[crossing.Lane] = Vacant;
    }

    private int Expire()
    {
        var expired = 0;
        _nextExpiry = long.MaxValue;
        for (var lane = 0; lane < Active; lane++)
        {
            if (_slots[lane] == Vacant)
            {
                continue;
            }

            if (_births[lane] + _stepLimit is var expiry && expiry > _clock)
            {
                _nextExpiry = Math.Min(_nextExpiry, expiry);
                continue;
            }

            _ledger.Record(_slots[lane], _ledger.Recipe.TimeLimit, Outcome.Censored);
            _slots[lane] = Vacant;
            expired++;
        }

        return expired;
    }

    private void Refill(int vacancies)
    {
        for (; vacancies > 0 && _ledger.TryResume(out var walker); vacancies--)
        {
            Place(Array.IndexOf(_slots, Vacant), walker);
        }

        for (var (slot, end) = _ledger.Claim(vacancies); slot < end; slot++, vacancies--)
        {
            var random = new SplitMix(_ledger.Recipe.StreamSeed, _ledger.FirstWait + slot);
            var stream = random.NextStream();
            var start = _problem.Problem.Start.IsPoint ? _problem.MedianStart : _problem.Start(random.NextUniform());
            Place(Array.IndexOf(_slots, Vacant), new(slot, 0, start, stream));
        }

        // With no waits left to start, close ranks so that fewer vectors are stepped.
        for (; vacancies > 0; vacancies--)
        {
            if (_slots[--Active] != Vacant)
            {
                Place(Array.IndexOf(_slots, Vacant), WalkerIn(Active));
            }
        }
    }

    private Walker WalkerIn(int lane) => new(_slots[lane], _clock - _births[lane], _block.Position(lane), _block.Stream(lane));

    private void Place(int lane, in Walker walker)
    {
        (_slots[lane], _births[lane]) = (walker.Slot, _clock - walker.Steps);
        _nextExpiry = Math.Min(_nextExpiry, _births[lane] + _stepLimit);
        _block.Place(lane, walker.Position, walker.Stream);
    }
}
