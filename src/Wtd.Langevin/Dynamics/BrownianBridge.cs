using System.Runtime.CompilerServices;
using Wtd.Langevin.Randomness;
using Wtd.Langevin.Simd;

namespace Wtd.Langevin.Dynamics;

/// <summary>Between two steps, from a distance a of a wall to a distance b, a path touched it with probability e^(−ab/Δτ).</summary>
internal static class BrownianBridge
{
    /// <summary>Beyond ab = Cutoff·Δτ a touch is rarer than 1e-9, and is not tested for.</summary>
    public const double Cutoff = 21;

    /// <summary>The mask of lanes that touched a wall, given ab/Δτ and random bits. It is set wherever ab ≤ 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV Touched<TV>(TV exponent, TV bits)
        where TV : unmanaged, ISimd<TV> =>
        TV.LessOrEqual(exponent + SimdMath<TV>.Log(Xoshiro<TV>.ToUniform(bits)), default);

    /// <summary>Draws the share of a step that had passed at the first touch, given that there was one.</summary>
    /// <param name="before">The distance from the wall at the start of the step.</param>
    /// <param name="after">The distance at its end, on either side.</param>
    /// <param name="step">Δτ.</param>
    /// <param name="random">The source of the draw.</param>
    public static double TouchTime(double before, double after, double step, ref SplitMix random)
    {
        // For the share s, s/(1 − s) is inverse Gaussian with mean a/b and shape a²/(2Δτ). This is the draw of Michael,
        // Schucany and Haas, written for the reciprocal so that b may be zero.
        var a = Math.Max(before, 1e-30);
        var ratio = after / a;
        var gaussian = random.NextGaussian();
        var q = gaussian * gaussian * step / (a * a);
        var root = ratio + q + Math.Sqrt(q * (q + (2 * ratio)));
        return 1 / (1 + (random.NextUniform() * (root + ratio) <= root ? root : ratio * ratio / root));
    }
}
