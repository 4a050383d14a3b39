using Wtd.Plotting.Axes;

namespace Wtd.Plotting.Tests;

[SetCulture("de-DE")]
public class AxisTicksTests
{
    [TestCase(true, -2.2, 1.1, "10⁻² 10⁻¹ 10⁰ 10¹")]
    [TestCase(true, -13, 12, "10⁻¹⁰ 10⁻⁵ 10⁰ 10⁵ 10¹⁰")]
    [TestCase(true, -1.1, 0.1, "0.1 0.2 0.5 1")]
    [TestCase(true, 0.28, 0.62, "2 2.5 3 3.5 4")]
    [TestCase(false, -0.6, 1.1, "−0.5 0 0.5 1")]
    [TestCase(false, -1e-22, 3.2e-21, "0 1×10⁻²¹ 2×10⁻²¹ 3×10⁻²¹")]
    [TestCase(false, 1, 1, "")]
    public void LabelsAreRound(bool logarithmic, double from, double to, string expected) =>
        Assert.That(
            string.Join(' ', new AxisTicks(logarithmic).Between(from, to, 6).Where(t => t.IsMajor).Select(t => t.Label)),
            Is.EqualTo(expected));

    [Test]
    public void MinorTicksAreMultiplesOrSkippedDecades()
    {
        var ticks = new AxisTicks(isLogarithmic: true);
        Assert.That(
            ticks.Between(0, 3, 6).Take(10).Select(t => Math.Pow(10, t.Position)),
            Is.EqualTo(Enumerable.Range(1, 10)).Within(1e-12));
        Assert.That(ticks.Between(-13, 12, 6).Select(t => t.Position), Is.EqualTo(Enumerable.Range(-13, 26)));
    }
}
