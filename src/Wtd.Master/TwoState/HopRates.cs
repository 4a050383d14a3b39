namespace Wtd.Master;

/// <summary>The rates of a kind of hop, in each direction.</summary>
/// <param name="Left">The rate to the left, per time.</param>
/// <param name="Right">The rate to the right, per time.</param>
public readonly record struct HopRates(double Left, double Right)
{
    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Left:G6} left, {Right:G6} right");

    internal double this[Direction direction] => direction.Choose(Left, Right);
}
