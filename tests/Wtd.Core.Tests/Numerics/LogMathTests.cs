using Wtd.Numerics;

namespace Wtd.Core.Tests;

public class LogMathTests
{
    [Test]
    public void Expm1KeepsEveryDigit([Values(1e-300, 3e-5, 0.09, -0.09, 0.9, -30, 300)] double x) =>
        Assert.That(LogMath.Expm1(x), Is.EqualTo(2 * Math.Exp(x / 2) * Math.Sinh(x / 2)).Within(1e-13).Percent);
}
