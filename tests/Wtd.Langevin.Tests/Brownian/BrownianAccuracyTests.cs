using Wtd.Smoluchowski;
using Wtd.Testing;

namespace Wtd.Langevin.Tests.Brownian;

public class BrownianAccuracyTests
{
    private static IEnumerable<TestCaseData> Cases()
    {
        const double ThermalEnergy = 4.11e-21;
        var colloid = new DiffusionProcess(new WashboardPotential(3 * ThermalEnergy, 2e-15, 2e-6), 4e-13, ThermalEnergy);
        var shallow = new DiffusionProcess(new WashboardPotential(2));
        (string, EscapeProblem, int)[] cases =
        [
            ("tilted washboard", Problems.Tilted, 100_000),
            ("varying D", new(new(new WashboardPotential(2), x => 1 + (0.8 * Math.Sin(3 * x))), -1, 0, 1), 100_000),
            ("reflecting wall", new(new(Potential.Polynomial(0, 1.5)), Wall.Reflecting(0), 0, 1), 100_000),
            ("reflecting wall on the right", new(shallow, -1, 0, Wall.Reflecting(0.3)), 20_000),
            ("SI units far from the origin", EscapeProblem.FromWell(colloid, 1e-2), 100_000),
            ("spread start", new(shallow, -1, StartDistribution.Boltzmann(shallow, -1, 0.5), 1), 20_000),
            ("start next to a wall", Problems.Between(new WashboardPotential(2), 0.999), 100_000),
            ("kinks", Problems.Between(Potential.PiecewiseLinear([-1, -0.3, 0, 0.7, 1], [0, 3, 0, 3, 0])), 30_000),
            ("strong drift", Problems.Between(Potential.Polynomial(0, -200)), 100_000),
            ("narrow well in a wide box", new(new(Potential.Polynomial(0, 0, 2)), Wall.Reflecting(-100), 0, 1), 20_000),
            ("step in the potential", Problems.Between(Potential.FromFunction(x => x > 0.3 ? 1 : 0)), 10_000),
            ("step in D", new(new(Potential.Polynomial(0), x => x > 0.3 ? 4 : 1), -1, 0, 1), 30_000),
        ];
        return cases.Select(c => new TestCaseData(c.Item2, c.Item3).SetArgDisplayNames(c.Item1));
    }

    [TestCaseSource(nameof(Cases))]
    public void EachDirectionIsWithinSamplingErrorOfTheSolver(EscapeProblem problem, int jumps)
    {
        var result = new BrownianEstimator { Jumps = jumps, Seed = 1 }.Estimate(problem);
        var exact = new SmoluchowskiEstimator().Estimate(problem);
        var times = Enumerable.Range(1, 199).Select(i => exact.FirstPassage.InverseCumulativeDistribution(i / 200.0)).ToList();
        foreach (var direction in Enum.GetValues<Direction>())
        {
            // Kolmogorov's bound, which sampling error exceeds once in a thousand.
            var distance = times.Max(t =>
                Math.Abs(result.CumulativeDistribution(direction, t) - exact.CumulativeDistribution(direction, t)));
            Assert.That(distance, Is.LessThan(1.95 / Math.Sqrt(jumps)), direction.ToString());
        }

        Assert.That(result.GoodnessOfFit(exact).PValue, Is.GreaterThan(1e-3));
        Assert.That(result.FirstPassage.Mean, Is.EqualTo(exact.FirstPassage.Mean)
            .Within(4 * Math.Sqrt(exact.FirstPassage.Variance / jumps)));
    }

    [Test]
    public void FreeDiffusionIsNotLateAtACoarseStep() =>
        Assert.That(Bias(Problems.Free, IntegrationScheme.HeunBridge, 0.005, 200_000), Is.Zero.Within(0.01));

    [TestCase(IntegrationScheme.HeunBridge, 0.04, 2, 2, 0.5)]
    [TestCase(IntegrationScheme.EulerMaruyama, 0.02, 16, 0.5, 0.05)]
    public void BiasFallsWithTheOrderOfTheScheme(IntegrationScheme scheme, double step, int refinement, double order, double slack)
    {
        var (problem, jumps) = scheme == IntegrationScheme.HeunBridge ? (Problems.Harmonic, 1_000_000) : (Problems.Free, 200_000);
        var ratio = Bias(problem, scheme, step, jumps) / Bias(problem, scheme, step / refinement, jumps);
        Assert.That(Math.Log(ratio, refinement), Is.EqualTo(order).Within(slack));
    }

    [Test]
    public void ThePaperSchemeChoosesAStepThatHidesItsBias() =>
        Assert.That(Bias(Problems.Free, IntegrationScheme.EulerMaruyama, null, 10_000), Is.Zero.Within(4 / Math.Sqrt(10_000)));

    [Test]
    public void RunsWithDifferentLimitsCombine()
    {
        var brief = new BrownianEstimator { Jumps = 100_000, TimeLimit = 0.1, Seed = 1 }.Estimate(Problems.Tilted);
        var full = new BrownianEstimator { Jumps = 5_000, Seed = 1 }.Estimate(Problems.Tilted);
        var exact = new SmoluchowskiEstimator().Estimate(Problems.Tilted);
        var censored = brief.Waits.Where(wait => wait.IsCensored).ToList();
        Assert.That(brief.Waits.Max(wait => wait.Time), Is.EqualTo(0.1).And.EqualTo(censored.Min(wait => wait.Time)));
        Assert.That(censored, Has.Count.EqualTo(100_000 * exact.Survival(0.1)).Within(4 * Math.Sqrt(100_000 * (1 - exact.Survival(0.1)))));
        Assert.That(brief.Waits.Intersect(full.Waits), Is.Empty, "one seed must not repeat waits under another limit");
        Assert.That(EmpiricalDistribution.Combine(brief, full).GoodnessOfFit(exact).PValue, Is.GreaterThan(1e-3));
    }

    /// <summary>With fewer waits than lanes, keeping the first to finish would make them far too short.</summary>
    [Test]
    public void SmallRunsDoNotFavourShortWaits()
    {
        var means = Enumerable.Range(0, 200).Select(seed =>
            new BrownianEstimator { Jumps = 10, TimeStep = 0.01, Seed = seed }.Estimate(Problems.Free).FirstPassage.Mean);
        Assert.That(means.Average(), Is.EqualTo(0.5).Within(4 * Math.Sqrt(1.0 / 6 / 2000)));
    }

    [Test]
    public void AStartThatAFloatCannotTellFromTheWallIsSimulatedInDoubles()
    {
        var problem = ReferenceCase.Named("drift-start-1e-6-from-wall").Problem;
        var result = new BrownianEstimator { Jumps = 10_000, Seed = 1 }.Estimate(problem);
        Assert.That(result.DoublePrecision);
        Assert.That(result.GoodnessOfFit(new SmoluchowskiEstimator().Estimate(problem)).PValue, Is.GreaterThan(1e-3));
    }

    private static double Bias(EscapeProblem problem, IntegrationScheme scheme, double? step, int jumps) =>
        (new BrownianEstimator { Jumps = jumps, Scheme = scheme, TimeStep = step, Seed = 1 }.Estimate(problem)
            .Waits.Average(wait => wait.Time)
            / new SmoluchowskiEstimator().Estimate(problem).FirstPassage.Mean) - 1;
}
