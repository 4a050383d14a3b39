using Wtd.Langevin.Simd;

namespace Wtd.Langevin.Dynamics;

/// <summary>The deterministic part of a step of fixed length, in reduced coordinates.</summary>
internal interface IDrift<TV>
    where TV : unmanaged, ISimd<TV>
{
    /// <summary>The drift over one step from any finite <paramref name="y"/>, plus <paramref name="noise"/>.</summary>
    /// <remarks>The two are summed before either meets y. Alone, a drift below y's last bit would be rounded away at every step.</remarks>
    TV Move(TV y, TV noise);

    /// <summary>Mirrors positions beyond a reflecting wall.</summary>
    TV Reflect(TV y);
}
