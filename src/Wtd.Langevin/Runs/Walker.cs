using Wtd.Langevin.Randomness;

namespace Wtd.Langevin.Runs;

/// <summary>A wait under way, between two blocks of steps.</summary>
/// <param name="Slot">Its place within the shard.</param>
/// <param name="Steps">The steps taken so far.</param>
/// <param name="Position">Its reduced position.</param>
/// <param name="Stream">Its generator.</param>
internal readonly record struct Walker(int Slot, long Steps, double Position, StreamState Stream);
