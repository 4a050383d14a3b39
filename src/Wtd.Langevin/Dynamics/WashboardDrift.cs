using System.Runtime.CompilerServices;
using Wtd.Langevin.Simd;

namespace Wtd.Langevin.Dynamics;

internal readonly struct WashboardDrift<TV>(double amplitude, double tilt, double step) : IDrift<TV>
    where TV : unmanaged, ISimd<TV>
{
    private readonly TV _amplitude = TV.Create(-amplitude * step);
    private readonly TV _tilt = TV.Create(tilt * step);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TV Move(TV y, TV noise)
    {
        var r = y - TV.Round(y);
        return TV.MultiplyAdd(r * _amplitude, SimdMath<TV>.SinTurnRatio(r * r), noise + _tilt);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TV Reflect(TV y) => y;
}
