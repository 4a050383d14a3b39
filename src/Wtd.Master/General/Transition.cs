namespace Wtd.Master;

/// <summary>One transition of a master equation. Transitions between the same states add up.</summary>
/// <param name="From">The state that is left, counted from 0.</param>
/// <param name="To">The state that is entered. It may be <paramref name="From"/> itself.</param>
/// <param name="Rate">The rate, per time.</param>
/// <param name="Jump">The kind of jump that it counts as, or <see langword="null"/> if it does not end a wait.</param>
public readonly record struct Transition(int From, int To, double Rate, Direction? Jump = null)
{
    /// <inheritdoc/>
    public override string ToString() => Invariant($"{From} → {To} at rate {Rate:G6}{(Jump is null ? "" : $", jump {Jump}")}");
}
