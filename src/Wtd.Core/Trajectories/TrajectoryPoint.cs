namespace Wtd;

/// <summary>One sample of a trajectory. A trajectory is any sequence of them in order of time, so it can be streamed.</summary>
/// <param name="Time">When the sample was taken, in any unit.</param>
/// <param name="Position">Where the particle was, in units of length. NaN marks a gap in the record.</param>
public readonly record struct TrajectoryPoint(double Time, double Position)
{
    /// <inheritdoc/>
    public override string ToString() => Invariant($"x = {Position:G6} at t = {Time:G6}");

    /// <summary>When the straight line from this sample to the next passes a position between them.</summary>
    internal double TimeOfPassing(double position, TrajectoryPoint next) =>
        position == next.Position ? next.Time : Time + ((next.Time - Time) * ((position - Position) / (next.Position - Position)));
}
