using System.Runtime.Intrinsics;

namespace Wtd.Langevin.Simd;

/// <summary>Picks the vector type for a precision and a width.</summary>
internal static class SimdDispatch
{
    /// <summary>The widest vectors that the runtime accelerates, in bits.</summary>
    public static int WidestBits => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

    public static TResult Create<TResult>(ISimdFactory<TResult> factory, bool doublePrecision, int bits) =>
        doublePrecision
            ? bits == 512 ? factory.Create<Simd512<double>>() : bits == 256 ? factory.Create<Simd256<double>>() : factory.Create<Simd128<double>>()
            : bits == 512 ? factory.Create<Simd512<float>>() : bits == 256 ? factory.Create<Simd256<float>>() : factory.Create<Simd128<float>>();
}
