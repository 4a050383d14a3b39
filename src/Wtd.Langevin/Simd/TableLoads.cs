using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Wtd.Langevin.Simd;

/// <summary>Gathers by plain loads, which every processor has. An index takes as many bits as an entry.</summary>
internal static class TableLoads
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<T> Load128<T>(ref byte table, ref int indices)
    {
        if (typeof(T) == typeof(double))
        {
            ref var doubles = ref Unsafe.As<byte, double>(ref table);
            return Vector128.Create(Unsafe.Add(ref doubles, (uint)indices), Unsafe.Add(ref doubles, (uint)Unsafe.Add(ref indices, 2)))
                .As<double, T>();
        }

        ref var floats = ref Unsafe.As<byte, float>(ref table);
        return Vector128.Create(
            Unsafe.Add(ref floats, (uint)indices),
            Unsafe.Add(ref floats, (uint)Unsafe.Add(ref indices, 1)),
            Unsafe.Add(ref floats, (uint)Unsafe.Add(ref indices, 2)),
            Unsafe.Add(ref floats, (uint)Unsafe.Add(ref indices, 3))).As<float, T>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> Load256<T>(ref byte table, ref int indices) =>
        Vector256.Create(Load128<T>(ref table, ref indices), Load128<T>(ref table, ref Unsafe.Add(ref indices, 4)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Load512<T>(ref byte table, ref int indices) =>
        Vector512.Create(Load256<T>(ref table, ref indices), Load256<T>(ref table, ref Unsafe.Add(ref indices, 8)));
}
