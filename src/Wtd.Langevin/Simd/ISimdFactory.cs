namespace Wtd.Langevin.Simd;

/// <summary>Makes something that is generic in the vector type which <see cref="SimdDispatch"/> picks.</summary>
internal interface ISimdFactory<out TResult>
{
    TResult Create<TV>()
        where TV : unmanaged, ISimd<TV>;
}
