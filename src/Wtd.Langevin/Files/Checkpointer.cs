using System.Diagnostics;
using Wtd.Langevin.Runs;

namespace Wtd.Langevin.Files;

/// <summary>Keeps a run's state in a file, and takes it up from there.</summary>
internal sealed class Checkpointer(string path, TimeSpan interval)
{
    private readonly Stopwatch _sinceSaved = Stopwatch.StartNew();

    public bool IsDue => _sinceSaved.Elapsed >= interval;

    /// <summary>The saved state, or <paramref name="fresh"/> if there is none. A run without a seed adopts the saved one.</summary>
    /// <exception cref="InvalidDataException">The file is damaged or of another run. It is left as it is.</exception>
    public RunState Open(RunState fresh, bool isSeeded)
    {
        if (!File.Exists(path))
        {
            // A path that cannot be written should fail now, not after the first interval's work.
            Save(fresh);
            return fresh;
        }

        var saved = RunFile.Read(path);
        var difference = saved.Recipe.DifferenceFrom(isSeeded ? fresh.Recipe : fresh.Recipe with { Seed = saved.Recipe.Seed })
            ?? (saved.Shard == fresh.Shard ? null : $"it is {saved.Shard}, not {fresh.Shard}");
        return difference is null
            ? saved
            : throw RunFile.Refuse(path, $"is not a checkpoint of this run: {difference}. Delete it, or choose another path");
    }

    public void Save(RunState state)
    {
        RunFile.Write(path, state);
        _sinceSaved.Restart();
    }
}
