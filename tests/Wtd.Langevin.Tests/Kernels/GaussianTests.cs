using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;
using Wtd.Langevin.Randomness;
using Wtd.Langevin.Simd;

namespace Wtd.Langevin.Tests.Kernels;

[TestFixture(typeof(Simd256<float>), typeof(float))]
[TestFixture(typeof(Simd256<double>), typeof(double))]
internal sealed class GaussianTests<TV, T>
    where TV : unmanaged, ISimd<TV>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Columns = 4;
    private const int Rows = 32;

    private static int Streams => Columns * TV.Count;

    [Test]
    public void MomentsAreGaussian()
    {
        var values = Draw(seed: 1, blocks: 4000);

        // E x^k, for k from 0 to 12.
        double[] exact = [1, 0, 1, 0, 3, 0, 15, 0, 105, 0, 945, 0, 10395];
        var powers = (double[])values.Clone();
        for (var k = 1; k <= 6; k++)
        {
            var error = Math.Sqrt((exact[2 * k] - (exact[k] * exact[k])) / values.Length);
            Assert.That(powers.Average(), Is.EqualTo(exact[k]).Within(4 * error), $"moment {k}");
            TensorPrimitives.Multiply<double>(powers, values, powers);
        }
    }

    [Test]
    public void BothTailsAreGaussianOutToFiveSigma()
    {
        const int Draws = 1 << 28;
        var (generators, rows, far) = (Generators(seed: 2), new TV[Rows * Columns], new List<double>());
        for (var block = 0; block < Draws / (Rows * Streams); block++)
        {
            Gaussian<TV>.Fill(generators, rows, 1);
            foreach (var value in MemoryMarshal.Cast<TV, T>(rows))
            {
                if (T.Abs(value) > T.CreateTruncating(3))
                {
                    far.Add(double.CreateTruncating(value));
                }
            }
        }

        foreach (var sigmas in new[] { 3, 3.5, 4, 4.5, 5 })
        {
            var expected = Draws * Normal.CDF(0, 1, -sigmas);
            Assert.That(far.Count(x => x > sigmas), Is.EqualTo(expected).Within(4 * Math.Sqrt(expected)), $"above {sigmas}");
            Assert.That(far.Count(x => x < -sigmas), Is.EqualTo(expected).Within(4 * Math.Sqrt(expected)), $"below -{sigmas}");
        }
    }

    /// <summary>Shifts below a row pair up lanes, and longer ones pair up steps, the two halves of a Box–Muller pair included.</summary>
    [TestCase(1)]
    [TestCase(2)]
    public void LanesStepsAndSeedsAreUncorrelated(int power)
    {
        double[] values = Standardised(seed: 3), neighbour = Standardised(seed: 4);
        var bound = 4.5 / Math.Sqrt(values.Length);
        foreach (var shift in Enumerable.Range(1, Streams - 1).Concat(Enumerable.Range(1, Rows + 1).Select(lag => lag * Streams)))
        {
            Assert.That(Correlation(values, values, shift), Is.Zero.Within(bound), $"shift {shift}");
            Assert.That(Correlation(values, neighbour, shift - 1), Is.Zero.Within(bound), $"other seed, shift {shift - 1}");
        }

        double[] Standardised(long seed) => Array.ConvertAll(Draw(seed, 1000), x => power == 1 ? x : ((x * x) - 1) / Math.Sqrt(2));

        static double Correlation(double[] a, double[] b, int shift) =>
            TensorPrimitives.Dot<double>(a.AsSpan(shift), b.AsSpan(0, b.Length - shift)) / (a.Length - shift);
    }

    private static Xoshiro<TV>[] Generators(long seed)
    {
        var generators = new Xoshiro<TV>[Columns];
        for (var stream = 0; stream < Streams; stream++)
        {
            generators[stream / TV.Count][stream % TV.Count] = new SplitMix(seed, stream).NextStream();
        }

        return generators;
    }

    private static double[] Draw(long seed, int blocks)
    {
        var (generators, rows) = (Generators(seed), new TV[blocks * Rows * Columns]);
        for (var block = 0; block < blocks; block++)
        {
            Gaussian<TV>.Fill(generators, rows.AsSpan(block * Rows * Columns, Rows * Columns), 1);
        }

        var values = new double[rows.Length * TV.Count];
        TensorPrimitives.ConvertTruncating<T, double>(MemoryMarshal.Cast<TV, T>(rows), values);
        return values;
    }
}
