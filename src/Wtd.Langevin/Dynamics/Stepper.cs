using System.Runtime.CompilerServices;
using Wtd.Langevin.Simd;

namespace Wtd.Langevin.Dynamics;

/// <summary>Turns noise into paths, by one scheme in one potential. It is immutable, so threads share it.</summary>
internal abstract class Stepper<TV>(double step)
    where TV : unmanaged, ISimd<TV>
{
    /// <summary>Δτ. The noise of a step has variance 2Δτ.</summary>
    public double Step => step;

    public static Stepper<TV> For(ReducedProblem problem, IntegrationScheme scheme, double step) =>
        problem.Washboard is var (amplitude, tilt)
            ? For(new WashboardDrift<TV>(amplitude, tilt, step), scheme, step)
            : For(new TabulatedDrift<TV>(problem.Grid, step), scheme, step);

    /// <summary>Given positions in the first row and noise in the others, leaves in each row the positions after its step.</summary>
    /// <remarks>Absorbing walls are ignored. Steps in one column wait on each other, so many columns are needed for full speed.</remarks>
    public abstract void Advance(Span<TV> rows, int columns);

    private static Stepper<TV> For<TDrift>(TDrift drift, IntegrationScheme scheme, double step)
        where TDrift : struct, IDrift<TV> =>
        scheme == IntegrationScheme.EulerMaruyama ? new EulerMaruyama<TDrift>(drift, step) : new Heun<TDrift>(drift, step);

    // Each scheme has its own loop: one loop that is generic in the scheme measured up to a quarter slower.
    private sealed class EulerMaruyama<TDrift>(TDrift stored, double step) : Stepper<TV>(step)
        where TDrift : struct, IDrift<TV>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Advance(Span<TV> rows, int columns)
        {
            var drift = stored;
            ref var before = ref rows[0];
            foreach (ref var after in rows[columns..])
            {
                var y = before;
                after = drift.Reflect(y + drift.Move(y, after));
                before = ref Unsafe.Add(ref before, 1);
            }
        }
    }

    private sealed class Heun<TDrift>(TDrift stored, double step) : Stepper<TV>(step)
        where TDrift : struct, IDrift<TV>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Advance(Span<TV> rows, int columns)
        {
            var drift = stored;
            ref var before = ref rows[0];
            foreach (ref var after in rows[columns..])
            {
                TV y = before, noise = after;
                var predicted = drift.Move(y, noise);
                after = drift.Reflect(TV.MultiplyAdd(drift.Move(y + predicted, noise + predicted), TV.Create(0.5), y));
                before = ref Unsafe.Add(ref before, 1);
            }
        }
    }
}
