using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wtd.Langevin.Simd;

namespace Wtd.Langevin.Randomness;

/// <summary>Gaussian noise by the Box–Muller transform. It reaches 6.6σ in floats and 8.4σ in doubles.</summary>
internal static class Gaussian<TV>
    where TV : unmanaged, ISimd<TV>
{
    /// <summary>Fills rows of noise with mean zero, one column per generator. The number of rows must be even.</summary>
    /// <remarks>Radii are made along with the bits, which fills the time that the generator waits on itself.</remarks>
    public static void Fill(Span<Xoshiro<TV>> generators, Span<TV> rows, double variance)
    {
        var half = rows.Length / 2;
        for (var column = 0; column < generators.Length; column++)
        {
            Draw(ref generators[column], ref rows[column], half, generators.Length, variance);
        }

        Rotate(ref MemoryMarshal.GetReference(rows), half);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Draw(ref Xoshiro<TV> stored, ref TV column, nint half, nint stride, double variance)
    {
        var generator = stored;
        var scale = TV.Create(-2 * variance);
        ref var angles = ref Unsafe.Add(ref column, half);
        for (nint i = 0; i < half; i += stride)
        {
            Unsafe.Add(ref column, i) = TV.Sqrt(scale * SimdMath<TV>.Log(Xoshiro<TV>.ToUniform(generator.Next())));
            Unsafe.Add(ref angles, i) = generator.Next();
        }

        stored = generator;
    }

    /// <summary>The angle covers half a turn, which needs short polynomials; a random sign on the radius gives the other half.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Rotate(ref TV radii, nint half)
    {
        ref var angles = ref Unsafe.Add(ref radii, half);
        for (nint i = 0; i < half; i++)
        {
            var bits = Unsafe.Add(ref angles, i);
            var radius = Unsafe.Add(ref radii, i) ^ (bits & TV.Create(-0.0));

            // An odd mantissa makes the angles symmetric about zero.
            var mantissa = bits & TV.CreateBits(0x007FFFFF, 0x000FFFFFFFFFFFFF);
            var r = (mantissa | TV.CreateBits(0x3F800001, 0x3FF0000000000001)) - TV.Create(1.5);
            var z = r * r;
            Unsafe.Add(ref radii, i) = radius * SimdMath<TV>.CosPi(z);
            Unsafe.Add(ref angles, i) = radius * r * SimdMath<TV>.SinPiRatio(z);
        }
    }
}
