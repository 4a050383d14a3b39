using System.Collections.Concurrent;

namespace Wtd.Langevin.Runs;

/// <summary>Hands the waits of a shard out to threads, and takes each result down in the wait's own slot.</summary>
internal sealed class WaitLedger
{
    private readonly RunState _origin;
    private readonly double[] _times;
    private readonly Outcome[] _outcomes;
    private readonly ConcurrentQueue<Walker> _interrupted;
    private long _claimed;

    public WaitLedger(RunState state)
    {
        (FirstWait, var length) = state.Shard.Range(state.Recipe.Jumps);
        (_origin, _times, _outcomes) = (state, new double[length], new Outcome[length]);
        (_interrupted, _claimed) = (new(state.Walkers), state.Times.Length);
        state.Times.CopyTo(_times);
        state.Outcomes.CopyTo(_outcomes);
    }

    public RunRecipe Recipe => _origin.Recipe;

    /// <summary>The number, within the whole run, of the wait in slot 0.</summary>
    public int FirstWait { get; }

    public int Length => _times.Length;

    /// <summary>The waits that no thread has taken up yet.</summary>
    public int Unclaimed => Length - Started + _interrupted.Count;

    private int Started => (int)Math.Min(_claimed, Length);

    public bool TryResume(out Walker walker) => _interrupted.TryDequeue(out walker);

    /// <summary>Claims up to <paramref name="wanted"/> slots whose waits have not begun.</summary>
    public (int First, int End) Claim(int wanted)
    {
        var end = Interlocked.Add(ref _claimed, wanted);
        return ((int)Math.Min(end - wanted, Length), (int)Math.Min(end, Length));
    }

    public void Record(int slot, double time, Outcome outcome) =>
        (_times[slot], _outcomes[slot]) = time > Recipe.TimeLimit ? (Recipe.TimeLimit, Outcome.Censored) : (time, outcome);

    /// <summary>A view that is valid while no thread is at work.</summary>
    public RunState Snapshot(IEnumerable<Walker> running) => _origin with
    {
        Times = _times.AsMemory(0, Started),
        Outcomes = _outcomes.AsMemory(0, Started),
        Walkers = [.. running, .. _interrupted],
    };
}
