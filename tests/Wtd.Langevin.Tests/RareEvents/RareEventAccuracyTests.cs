using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using Wtd.Smoluchowski;
using Wtd.Testing;

namespace Wtd.Langevin.Tests.RareEvents;

public class RareEventAccuracyTests
{
    private const double Rough = 0.1;

    // A normal error is larger once in 150,000 times.
    private const double StandardErrors = 4.5;

    private static readonly DiffusionProcess Washboard = new(new WashboardPotential(8, 3));

    private static IEnumerable<TestCaseData> Unusual =>
    [
        Case("StartInEquilibrium", new(Washboard, -1, StartDistribution.Boltzmann(Washboard, -0.5, 0.5), 1)),
        Case("StartTouchingTheWalls", new(Washboard, -1, StartDistribution.FromDensity(x => 2 + x, -1, 1), 1)),
        Case("StartOnAReflectingWall", new(Washboard, -1, 0.2, Wall.Reflecting(0.2))),
        Case("WallFarUpASlope", new(new(Potential.Polynomial(8, 0, -16, 0, 8)), Wall.Reflecting(-8), -1, 1)),
        Case("StepInThePotential", Problems.Between(Potential.FromFunction(x => x > 0.3 ? 3 : 0))),
        Case("StrongDrift", new(new(Potential.Polynomial(0, -150)), Wall.Reflecting(0), 0, 1)),
    ];

    [TestCase("washboard-15-force-0.6")]
    [TestCase("washboard-40")]
    public void DefaultMeetsItsTargets(string name)
    {
        var problem = ReferenceCase.Named(name).Problem;
        var (w, exact) = (new RareEventEstimator { Seed = 1 }.Estimate(problem), new SmoluchowskiEstimator().Estimate(problem));
        Assert.That(Results(w).Select(x => x.Value), Is.EqualTo(Values(exact)).Within(2).Percent);
        foreach (var direction in Enum.GetValues<Direction>())
        {
            var times = Generate.LogSpaced(400, -3, Math.Log10(10 / exact.DecayRate));
            var plateau = times.Max(t => exact.Density(direction, t));
            times = [.. times.Where(t => exact.Density(direction, t) > plateau / 100)];
            Assert.That(times.Select(t => w.Density(direction, t) / exact.Density(direction, t)), Has.All.EqualTo(1).Within(0.1));
        }
    }

    [TestCase("colloid-si-units")]
    [TestCase("double-well-reflecting")]
    [TestCase("drift-start-1e-6-from-wall")]
    [TestCase("inverted-harmonic")]
    [TestCase("sawtooth")]
    [TestCase("two-wells-between-walls")]
    [TestCase("varying-diffusion")]
    [TestCase("washboard-40-start-on-barrier")]
    public void ReferenceProblemsAgreeWithinTheirErrors(string name) => AgreesWithinItsErrors(ReferenceCase.Named(name).Problem);

    [TestCaseSource(nameof(Unusual))]
    public void AgreesWithinItsErrors(EscapeProblem problem)
    {
        var w = new RareEventEstimator { Seed = 2, Tolerance = Rough }.Estimate(problem);
        var exact = new SmoluchowskiEstimator().Estimate(problem);
        foreach (var ((value, error), expected) in Results(w).Zip(Values(exact)))
        {
            // The mean is that of the tabulated density, which is inverted to a small share of the tolerance.
            Assert.That(value, Is.EqualTo(expected).Within((StandardErrors * error) + (Rough / 20 * expected)));
            Assert.That(error, Is.LessThanOrEqualTo(value * Rough / 3));
        }

        foreach (var direction in Enum.GetValues<Direction>().Where(direction => exact.Probability(direction) > 0))
        {
            var times = new[] { 0.05, 0.3, 0.7, 0.95 }.Select(exact.Given(direction).InverseCumulativeDistribution);
            Assert.That(
                times.Select(t => w.Given(direction).CumulativeDistribution(t)),
                Is.EqualTo(new[] { 0.05, 0.3, 0.7, 0.95 }).Within(Rough / 2));
        }
    }

    [Test]
    public void ErrorBarsMatchTheScatter()
    {
        const int Seeds = 40;
        var problem = ReferenceCase.Named("washboard-15-force-0.2").Problem;
        var exact = new SmoluchowskiEstimator().Estimate(problem);
        var runs = Enumerable.Range(0, Seeds).Select(seed => new RareEventEstimator { Seed = seed, Tolerance = 0.15 }.Estimate(problem))
            .ToList();
        for (var i = 0; i < Values(exact).Length; i++)
        {
            var scores = runs.Select(w => (Results(w)[i].Value - Values(exact)[i]) / Results(w)[i].Error).ToList();

            // Honest intervals miss 8 or more of 40 once in 1,400 times.
            Assert.That(scores.Count(score => Math.Abs(score) > 1.96), Is.LessThan(8));
            Assert.That(scores.RootMeanSquare(), Is.EqualTo(1).Within(3.5 / Math.Sqrt(2 * Seeds)));
        }

        foreach (var time in new[] { 0.02, 1, 1000 })
        {
            // Both the scatter and the resampled error come from 40 values.
            var scatter = runs.Select(w => w.Density(Direction.Left, time)).StandardDeviation();
            Assert.That(Math.Log(runs[0].DensityStandardError(Direction.Left, time) / scatter), Is.Zero.Within(3.5 / Math.Sqrt(Seeds)));
        }

        Assert.That(runs[0].DensityStandardError(Direction.Left, 1e-4), Is.EqualTo(double.PositiveInfinity));
    }

    private static TestCaseData Case(string name, EscapeProblem problem) => new TestCaseData(problem).SetArgDisplayNames(name);

    private static double[] Values(WaitingTimeDistribution w) =>
        [w.DecayRate, w.FirstPassage.Mean, w.Probability(Direction.Left), w.Probability(Direction.Right)];

    private static (double Value, double Error)[] Results(RareEventDistribution w) =>
    [
        .. Values(w).Zip([
            w.DecayRateStandardError, w.MeanStandardError,
            w.ProbabilityStandardError(Direction.Left), w.ProbabilityStandardError(Direction.Right)]),
    ];
}
