using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Wtd.Langevin.Simd;

/// <summary>Gathers by plain loads, which every processor has. Each lane of the indices holds an integer.</summary>
/// <remarks>This measured faster than the gather instruction, and than passing the indices through memory.</remarks>
internal static class TableLoads
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<T> Gather<T>(ref byte table, Vector128<T> indices)
    {
        ulong low = indices.AsUInt64().ToScalar(), high = indices.AsUInt64().GetElement(1);
        if (typeof(T) == typeof(double))
        {
            ref var doubles = ref Unsafe.As<byte, double>(ref table);
            return Vector128.Create(Unsafe.Add(ref doubles, (nuint)low), Unsafe.Add(ref doubles, (nuint)high)).As<double, T>();
        }

        ref var floats = ref Unsafe.As<byte, float>(ref table);
        return Vector128.Create(
            Unsafe.Add(ref floats, (uint)low), Unsafe.Add(ref floats, (nuint)(low >> 32)),
            Unsafe.Add(ref floats, (uint)high), Unsafe.Add(ref floats, (nuint)(high >> 32))).As<float, T>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> Gather<T>(ref byte table, Vector256<T> indices) =>
        Gather(ref table, indices.GetLower()).ToVector256Unsafe().WithUpper(Gather(ref table, indices.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Gather<T>(ref byte table, Vector512<T> indices) =>
        Gather(ref table, indices.GetLower()).ToVector512Unsafe().WithUpper(Gather(ref table, indices.GetUpper()));
}
