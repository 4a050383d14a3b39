using Wtd.Langevin.Runs;

namespace Wtd.Langevin.Files;

/// <summary>Joins the shards of one run, and refuses anything else by name.</summary>
internal static class ShardMerger
{
    private const int MostListed = 20;

    /// <param name="parts">One or more complete shards, in any order, with the names to refuse them by.</param>
    public static RunState Merge(IEnumerable<(string Name, RunState State)> parts)
    {
        var shards = parts.ToList();

        // The odd one out is to blame, even where it comes first.
        var (modelName, model) = shards.GroupBy(part => (part.State.Recipe, part.State.Shard.Count)).MaxBy(group => group.Count())!.First();
        var found = new SortedDictionary<int, (string Name, RunState State)>();
        foreach (var (name, state) in shards)
        {
            var difference = state.Recipe.DifferenceFrom(model.Recipe) ?? (state.Shard.Count == model.Shard.Count
                ? null
                : Invariant($"it is one of {state.Shard.Count} shards, not of {model.Shard.Count}"));
            if (difference is not null)
            {
                throw RunFile.Refuse(name, $"does not belong with \"{modelName}\": {difference}");
            }

            if (!found.TryAdd(state.Shard.Index, (name, state)))
            {
                throw RunFile.Refuse(name, $"is a duplicate: \"{found[state.Shard.Index].Name}\" is also {state.Shard}");
            }
        }

        if (model.Shard.Count - found.Count is var lacking and > 0)
        {
            var missing = Enumerable.Range(0, model.Shard.Count).Where(index => !found.ContainsKey(index)).Take(MostListed);
            throw new InvalidDataException(Invariant(
                $"The run of \"{modelName}\" is missing {lacking} of its {model.Shard.Count} shards: " +
                $"{string.Join(", ", missing.Select(index => Invariant($"shard {index}")))}{(lacking > MostListed ? ", …" : ".")}"));
        }

        var (times, outcomes) = (new double[model.Recipe.Jumps], new Outcome[model.Recipe.Jumps]);
        foreach (var (_, state) in found.Values)
        {
            var first = state.Shard.Range(times.Length).First;
            state.Times.CopyTo(times.AsMemory(first));
            state.Outcomes.CopyTo(outcomes.AsMemory(first));
        }

        return new(model.Recipe, Shard.Whole, times, outcomes, []);
    }
}
