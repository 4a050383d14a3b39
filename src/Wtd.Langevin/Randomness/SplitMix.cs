namespace Wtd.Langevin.Randomness;

/// <summary>The SplitMix64 generator, started from a seed and a stream number. It seeds the lanes and makes the scalar draws.</summary>
internal struct SplitMix(long seed, long stream)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;

    private ulong _state = Mix(Mix((ulong)seed + Increment) + ((ulong)stream * Increment));

    /// <summary>A seed for a run that was given none.</summary>
    public static long FreshSeed() => Random.Shared.NextInt64();

    public ulong Next() => Mix(_state += Increment);

    /// <summary>Uniform between 0 and 1, both excluded.</summary>
    public double NextUniform() => ((Next() >> 12) + 0.5) / (1L << 52);

    public double NextGaussian() => Math.Sqrt(-2 * Math.Log(NextUniform())) * Math.Cos(Math.PI * NextUniform());

    public StreamState NextStream() => new(Next(), Next(), Next(), Next());

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
