using Wtd.Testing;

namespace Wtd.Smoluchowski.Tests;

public class SineBasisTests
{
    private const double Depth = 7;

    [Test]
    public void MatrixIsThePrintedEquation()
    {
        double[] amplitudes = [.. Enumerable.Range(1, 12).Select(n => Math.Cos(n * n))];
        var printed = Enumerable.Range(1, 12)
            .Select(n => (-n * n * P(n)) + (n * Depth * ((P(n - 4) * Step(n - 4)) - P(n + 4) - (P(4 - n) * Step(4 - n)))))
            .Select(bracket => Math.PI * Math.PI / 4 * bracket);
        Assert.That(SineBasis.Generator(Depth, 12).EnumerateRows().Select(row => row.Zip(amplitudes, (a, p) => a * p).Sum()),
            Is.EqualTo(printed).Within(1e-11));

        double P(int n) => amplitudes.ElementAtOrDefault(n - 1);
        static int Step(int n) => n > 0 ? 1 : 0;
    }

    [Test]
    public void MatrixIsTheProjectionOfTheSmoluchowskiEquation()
    {
        var potential = new WashboardPotential(Depth);
        foreach (var (row, column, entry) in SineBasis.Generator(Depth, 9).EnumerateIndexed())
        {
            var projected =
                Quadrature.Integrate(x => Slope(row, x) * ((potential.Force(x) * Sine(column, x)) - Slope(column, x)), -1, 1, 8);
            Assert.That(entry, Is.EqualTo(projected).Within(1e-10));
        }

        static double Sine(int index, double x) => double.SinPi((index + 1) * (x + 1) / 2);
        static double Slope(int index, double x) => Math.PI * (index + 1) / 2 * double.CosPi((index + 1) * (x + 1) / 2);
    }

    [Test]
    public void HundredModesGiveTheDecayRateOfTheDeepWell() => Assert.That(
        -SineBasis.Generator(15, 100).Evd().EigenValues.Max(value => value.Real),
        Is.EqualTo(ReferenceCase.Named("washboard-15").DecayRate).Within(1e-4).Percent);
}
