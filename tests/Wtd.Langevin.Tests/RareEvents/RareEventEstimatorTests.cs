using Wtd.Testing;

namespace Wtd.Langevin.Tests.RareEvents;

public class RareEventEstimatorTests
{
    [Category("Kernel")]
    [TestCase(128, 1)]
    [TestCase(256, 2)]
    public void SeedFixesTheResultForAnyThreadsAndWidth(int bits, int threads)
    {
        var usual = new RareEventEstimator { Tolerance = 0.2 }.Estimate(Problems.Uneven);
        var again = new RareEventEstimator { Tolerance = 0.2, Seed = usual.Seed, VectorBits = bits, MaxDegreeOfParallelism = threads }
            .Estimate(Problems.Uneven);
        Assert.That((again.DecayRate, again.Density(Direction.Right, 1)), Is.EqualTo((usual.DecayRate, usual.Density(Direction.Right, 1))));
    }

    [Test]
    public void UnseededRunsDiffer()
    {
        var estimator = new RareEventEstimator { Tolerance = 0.3 };
        Assert.That(Enumerable.Range(0, 2).Select(_ => estimator.Estimate(Problems.Free).DecayRate), Is.Unique);
    }

    [Test]
    public void ProgressRisesToOne()
    {
        List<double> fractions = [];
        new RareEventEstimator { Progress = new Listener(report => fractions.Add(report.Fraction)) }.Estimate(Problems.Harmonic);
        Assert.That(fractions, Is.Ordered.And.All.InRange(0, 1));
        Assert.That(fractions[^1], Is.EqualTo(1));
    }

    [Test]
    public void CancellationStopsALongRun()
    {
        using var source = new CancellationTokenSource();
        var estimator = new RareEventEstimator { Tolerance = 1e-3, Progress = new Listener(_ => source.Cancel()) };
        Assert.That(
            () => estimator.Estimate(ReferenceCase.Named("washboard-100").Problem, source.Token),
            Throws.InstanceOf<OperationCanceledException>());
    }

    [TestCase(20_000, 0, "milestones")]
    [TestCase(700, 0, "cannot represent")]
    [TestCase(1, 1 - 1e-15, "too close")]
    public void ProblemsOutOfReachAreRefusedWithTheCure(double height, double start, string cause) => Assert.That(
        () => new RareEventEstimator { Tolerance = 0.3 }.Estimate(Problems.Between(Potential.Polynomial(0, 0, height), start)),
        Throws.InstanceOf<ToleranceNotMetException>().With.Message.Contains(cause).And.Message.Contains("SmoluchowskiEstimator"));

    [Test]
    public void BadOptionsAreNamed()
    {
        Assert.That(() => new RareEventEstimator { Tolerance = 2 }, Names("Tolerance"));
        Assert.That(() => new RareEventEstimator { MaxDegreeOfParallelism = 0 }, Names("MaxDegreeOfParallelism"));
        Assert.That(() => new RareEventEstimator().Estimate(null!), Names("problem"));

        static NUnit.Framework.Constraints.Constraint Names(string name) =>
            Throws.InstanceOf<ArgumentException>().With.Message.Contains(name);
    }
}
