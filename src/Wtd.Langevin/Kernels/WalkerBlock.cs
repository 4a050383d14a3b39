using System.Numerics;
using System.Runtime.CompilerServices;
using Wtd.Langevin.Dynamics;
using Wtd.Langevin.Randomness;
using Wtd.Langevin.Simd;

namespace Wtd.Langevin.Kernels;

/// <summary>Walkers, one per lane, that advance a block of steps at a time and report who reached a wall.</summary>
/// <remarks>A walker's path depends on its position and its stream alone: not on its lane, its neighbours or the vector width.</remarks>
internal sealed class WalkerBlock<TV>
    where TV : unmanaged, ISimd<TV>
{
    // Enough independent columns to hide a step's latency, in a block that still fits the first-level cache.
    private const int Columns = 12;

    private readonly Stepper<TV> _stepper;
    private readonly bool _bridge;
    private readonly int _steps;
    private readonly AlignedBuffer<Xoshiro<TV>> _generators = new(Columns);
    private readonly AlignedBuffer<TV> _rows;
    private readonly Crossing[] _crossings = new Crossing[Capacity];

    /// <param name="stepper">The scheme, the potential and the step.</param>
    /// <param name="bridge">Whether to test for arrivals between steps.</param>
    /// <param name="steps">The even number of steps in a block. The order in which a stream is used depends on it.</param>
    public WalkerBlock(Stepper<TV> stepper, bool bridge, int steps) =>
        (_stepper, _bridge, _steps, _rows) = (stepper, bridge, steps, new((steps + 1) * Columns));

    public static int Capacity => Columns * TV.Count;

    public double Position(int lane) => Lanes.Get<TV>(_rows.Span, lane);

    public StreamState Stream(int lane) => _generators.Span[lane / TV.Count][lane % TV.Count];

    public void Place(int lane, double position, StreamState stream)
    {
        Lanes.Set(_rows.Span, lane, position);
        _generators.Span[lane / TV.Count][lane % TV.Count] = stream;
    }

    /// <summary>Advances the first <paramref name="count"/> walkers by one block.</summary>
    /// <returns>The arrivals, until the next call. A walker that arrived has moved on since, and must be placed anew.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Crossing> Advance(int count, double left, double right)
    {
        var columns = (count + TV.Count - 1) / TV.Count;
        var rows = _rows.Span[..((_steps + 1) * columns)];
        Gaussian<TV>.Fill(_generators.Span[..columns], rows[columns..], 2 * _stepper.Step);
        _stepper.Advance(rows, columns);

        // The slack keeps rounding from hiding a step that the exact test would take up.
        var zone = _bridge ? 1.1 * Math.Sqrt(BrownianBridge.Cutoff * _stepper.Step) : 0;
        TV innerLeft = TV.Create(left + zone), innerRight = TV.Create(right - zone);
        var found = 0;
        for (var column = 0; column < columns; column++)
        {
            ref var path = ref rows[column];
            TV y = path, least = y, greatest = y;
            for (nint i = columns; i < rows.Length; i += 2 * columns)
            {
                var previous = Unsafe.Add(ref path, i);
                y = Unsafe.Add(ref path, i + columns);
                least = TV.Min(least, TV.Min(previous, y));
                greatest = TV.Max(greatest, TV.Max(previous, y));
            }

            var near = TV.ToBits(TV.LessOrEqual(least, innerLeft) | TV.LessOrEqual(innerRight, greatest));
            if (near != 0)
            {
                near &= (1u << Math.Min(count - (column * TV.Count), TV.Count)) - 1;
                found = FindCrossings(rows, columns, column, near, left, right, found);
            }

            path = Unsafe.Add(ref path, rows.Length - columns);
        }

        return _crossings.AsSpan(0, found);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int FindCrossings(Span<TV> rows, int columns, int column, uint candidates, double left, double right, int found)
    {
        ref var generator = ref _generators.Span[column];
        TV low = TV.Create(left), high = TV.Create(right), rate = TV.Create(1 / _stepper.Step);
        var cutoff = TV.Create(_bridge ? BrownianBridge.Cutoff : 0);
        for (var step = 0; step < _steps && candidates != 0; step++)
        {
            TV before = rows[(step * columns) + column], after = rows[((step + 1) * columns) + column];
            TV toLeft = (before - low) * rate * (after - low), toRight = (high - before) * rate * (high - after);
            var exponent = TV.Min(toLeft, toRight);
            var tested = TV.LessOrEqual(exponent, cutoff);
            var arrived = TV.ToBits(tested) & candidates;
            if (arrived != 0 && _bridge)
            {
                arrived &= TV.ToBits(BrownianBridge.Touched(exponent, generator.Next(tested)));
            }

            candidates &= ~arrived;
            for (var leftwards = TV.ToBits(TV.LessOrEqual(toLeft, toRight)); arrived != 0; arrived &= arrived - 1)
            {
                var bit = BitOperations.TrailingZeroCount(arrived);
                var (direction, wall) = (leftwards & (1u << bit)) != 0 ? (Direction.Left, left) : (Direction.Right, right);
                var lane = (column * TV.Count) + bit;
                _crossings[found++] = new(
                    lane, step, direction,
                    Math.Abs(Lanes.Get<TV>(rows[(step * columns)..], lane) - wall),
                    Math.Abs(Lanes.Get<TV>(rows[((step + 1) * columns)..], lane) - wall));
            }
        }

        return found;
    }
}
