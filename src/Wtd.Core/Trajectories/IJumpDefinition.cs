namespace Wtd;

/// <summary>What counts as a jump, in simulated and measured trajectories alike. Definitions are immutable and thread-safe.</summary>
/// <seealso cref="MinimumBasedJumps"/>
/// <seealso cref="MaximumBasedJumps"/>
public interface IJumpDefinition
{
    /// <summary>Makes a detector for one unbroken stretch of one trajectory.</summary>
    IJumpDetector CreateDetector();
}
