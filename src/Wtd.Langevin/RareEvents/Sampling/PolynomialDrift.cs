using System.Runtime.CompilerServices;
using Wtd.Langevin.Dynamics;
using Wtd.Langevin.Simd;

namespace Wtd.Langevin.RareEvents;

/// <summary>A force that is a polynomial of fourth degree, given constant first.</summary>
internal readonly struct PolynomialDrift<TV>(double[] force, double step) : IDrift<TV>
    where TV : unmanaged, ISimd<TV>
{
    private readonly TV _c0 = TV.Create(force[0] * step), _c1 = TV.Create(force[1] * step), _c2 = TV.Create(force[2] * step);
    private readonly TV _c3 = TV.Create(force[3] * step), _c4 = TV.Create(force[4] * step);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TV Move(TV y, TV noise) =>
        TV.MultiplyAdd(TV.MultiplyAdd(TV.MultiplyAdd(TV.MultiplyAdd(_c4, y, _c3), y, _c2), y, _c1), y, noise + _c0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TV Reflect(TV y) => y;
}
