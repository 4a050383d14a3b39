using Wtd.Langevin.Simd;

namespace Wtd.Langevin.Tests.Kernels;

[Category("Kernel")]
[TestFixture(typeof(Simd128<float>))]
[TestFixture(typeof(Simd256<double>))]
[TestFixture(typeof(Simd512<float>))]
[TestFixture(typeof(Simd512<double>))]
internal sealed class SimdMathTests<TV>
    where TV : unmanaged, ISimd<TV>
{
    private static double Tolerance => TV.IsDouble ? 1e-14 : 1e-6;

    [Test]
    public void SinesAndCosinesMatchTheRuntime()
    {
        Assert.That(WorstError(r => r * SimdMath<TV>.SinTurnRatio(r * r), r => double.SinPi(2 * r), t => t - 0.5), Is.LessThan(Tolerance));
        Assert.That(WorstError(r => r * SimdMath<TV>.SinPiRatio(r * r), double.SinPi, t => t - 0.5), Is.LessThan(Tolerance));
        Assert.That(WorstError(r => SimdMath<TV>.CosPi(r * r), double.CosPi, t => t - 0.5), Is.LessThan(Tolerance));
    }

    [Test]
    public void LogarithmMatchesTheRuntime() =>
        Assert.That(WorstError(SimdMath<TV>.Log, Math.Log, t => Math.Exp(-37 * t * t * t)), Is.LessThan(Tolerance));

    private static double WorstError(Func<TV, TV> vector, Func<double, double> scalar, Func<double, double> argument) =>
        Enumerable.Range(0, 4001).Max(i =>
        {
            var lane = i % TV.Count;
            TV[] x = [TV.Create(0.25)];
            Lanes.Set<TV>(x, lane, argument(i / 4000.0));
            var expected = scalar(Lanes.Get<TV>(x, lane));
            return Math.Abs(Lanes.Get<TV>([vector(x[0])], lane) - expected) / Math.Max(1, Math.Abs(expected));
        });
}
