namespace Wtd;

/// <summary>A passage from one well to another, in the trajectory's units.</summary>
/// <param name="Direction">Which way the particle went.</param>
/// <param name="Start">When it last left the old well.</param>
/// <param name="End">When it arrived in the new one. A wait runs from the end of one jump to the end of the next.</param>
/// <param name="From">The position of the minimum that it left, or of the maximum that it crossed.</param>
/// <param name="To">The position of the minimum that it reached, or of the maximum that it crossed.</param>
public readonly record struct Jump(Direction Direction, double Start, double End, double From, double To)
{
    /// <summary>The time from start to end.</summary>
    public double Duration => End - Start;

    /// <summary>Whether the particle passed a whole well between two samples, so that several jumps count as this one.</summary>
    public bool SkipsWells { get; init; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Direction} from {From:G6} to {To:G6}, t = {Start:G6} to {End:G6}");
}
