namespace Wtd.Langevin.Randomness;

/// <summary>The state of one lane of <see cref="Xoshiro{TV}"/>. A lane of floats uses the low half of each word.</summary>
internal readonly record struct StreamState(ulong A, ulong B, ulong C, ulong D);
