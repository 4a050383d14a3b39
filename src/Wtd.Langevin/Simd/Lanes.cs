using System.Runtime.InteropServices;

namespace Wtd.Langevin.Simd;

/// <summary>Scalar access to a run of vectors. Lanes are numbered through the whole run.</summary>
internal static class Lanes
{
    public static double Get<TV>(ReadOnlySpan<TV> vectors, int lane)
        where TV : unmanaged, ISimd<TV> =>
        TV.IsDouble ? MemoryMarshal.Cast<TV, double>(vectors)[lane] : MemoryMarshal.Cast<TV, float>(vectors)[lane];

    public static void Set<TV>(Span<TV> vectors, int lane, double value)
        where TV : unmanaged, ISimd<TV> =>
        SetBits(vectors, lane, TV.IsDouble ? BitConverter.DoubleToUInt64Bits(value) : BitConverter.SingleToUInt32Bits((float)value));

    public static ulong GetBits<TV>(ReadOnlySpan<TV> vectors, int lane)
        where TV : unmanaged, ISimd<TV> =>
        TV.IsDouble ? MemoryMarshal.Cast<TV, ulong>(vectors)[lane] : MemoryMarshal.Cast<TV, uint>(vectors)[lane];

    /// <summary>A lane of floats keeps the low half of <paramref name="bits"/>.</summary>
    public static void SetBits<TV>(Span<TV> vectors, int lane, ulong bits)
        where TV : unmanaged, ISimd<TV>
    {
        if (TV.IsDouble)
        {
            MemoryMarshal.Cast<TV, ulong>(vectors)[lane] = bits;
        }
        else
        {
            MemoryMarshal.Cast<TV, uint>(vectors)[lane] = (uint)bits;
        }
    }
}
