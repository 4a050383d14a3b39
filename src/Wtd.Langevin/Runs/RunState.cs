namespace Wtd.Langevin.Runs;

/// <summary>A shard at any stage: what a checkpoint or a result holds.</summary>
/// <param name="Recipe">The run that it is part of.</param>
/// <param name="Shard">Which part.</param>
/// <param name="Times">The length of each wait that has been started, in order; zero while it is unfinished.</param>
/// <param name="Outcomes">How each of them ended.</param>
/// <param name="Walkers">One for each unfinished wait.</param>
internal sealed record RunState(
    RunRecipe Recipe, Shard Shard, ReadOnlyMemory<double> Times, ReadOnlyMemory<Outcome> Outcomes, IReadOnlyList<Walker> Walkers)
{
    public int Finished => Times.Length - Walkers.Count;

    public bool IsComplete => Finished == Shard.Range(Recipe.Jumps).Length;

    public static RunState Fresh(RunRecipe recipe, Shard shard) => new(recipe, shard, default, default, []);

    public Wait WaitIn(int slot) => new(Times.Span[slot], Outcomes.Span[slot] switch
    {
        Outcome.Left => Direction.Left,
        Outcome.Right => Direction.Right,
        _ => null,
    });
}
