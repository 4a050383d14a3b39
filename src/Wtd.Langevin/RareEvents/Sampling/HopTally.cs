using System.Numerics;

namespace Wtd.Langevin.RareEvents;

/// <summary>The directions and times of one hop so far. All sums are integers, so their order does not matter.</summary>
internal sealed class HopTally(bool isTimed)
{
    private const int TicksPerStep = 1 << 20;

    // Bins are an eighth of an octave wide. Putting each at its mean loses under 0.2% of the variance of a hop's time.
    private const int BinBits = 3, Bins = 64 << BinBits;

    private readonly long[] _counts = new long[2];
    private readonly (long Count, Int128 Ticks)[] _bins = isTimed ? new (long, Int128)[2 * Bins] : [];

    public long Count => _counts[0] + _counts[1];

    public long TimedCount => _bins.Sum(bin => bin.Count);

    public void AddCounts(Direction direction, long count) => _counts[(int)direction] += count;

    public void AddTime(Direction direction, double steps)
    {
        var ticks = (long)(steps * TicksPerStep) + 1;
        var octave = BitOperations.Log2((ulong)ticks);
        ref var bin = ref _bins[((int)direction * Bins) + (octave << BinBits) + (((ticks << BinBits) >> octave) & ((1 << BinBits) - 1))];
        bin = (bin.Count + 1, bin.Ticks + ticks);
    }

    public void Add(HopTally other)
    {
        (_counts[0], _counts[1]) = (_counts[0] + other._counts[0], _counts[1] + other._counts[1]);
        for (var i = 0; i < other._bins.Length; i++)
        {
            _bins[i] = (_bins[i].Count + other._bins[i].Count, _bins[i].Ticks + other._bins[i].Ticks);
        }
    }

    /// <param name="step">The reduced time of one step.</param>
    public HopLaw ToLaw(double step)
    {
        (double Time, double Count)[] left = Times(0), right = Times(Bins);

        // A direction so rare that it was counted but never timed takes the other's times.
        return new(
            new((double)_counts[0] / Count, left.Length > 0 ? left : right),
            new((double)_counts[1] / Count, right.Length > 0 ? right : left),
            Count);

        (double, double)[] Times(int first) =>
            [.. _bins[first..(first + Bins)].Where(bin => bin.Count > 0)
                .Select(bin => (step * (double)bin.Ticks / bin.Count / TicksPerStep, (double)bin.Count))];
    }
}
