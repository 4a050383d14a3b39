using Wtd.Testing;

namespace Wtd.Smoluchowski.Tests;

public class ClosedFormTests
{
    private static readonly SmoluchowskiEstimator Solver = new();

    [Test]
    public void ConstantDriftHoldsOverHundredsOfDecades(
        [Values(0, 3, -40, 2000)] double drift, [Values(1e-30, 1e-8, 0.3, 0.9)] double start)
    {
        var w = Solver.Estimate(new(ConstantDrift.Process(drift), 0, start, 1));
        foreach (var t in Enumerable.Range(-40, 60).Select(i => Math.Pow(7.3, i)).Append(1e-300).Append(1e-65).Append(1e300))
        {
            AssertLn(w.DensityLn(Direction.Left, t), ConstantDrift.DensityLn(-drift, start, t), t);
        }
    }

    [Test]
    public void AVeryEarlyDensityKeepsItsLogarithm()
    {
        var w = Solver.Estimate(new(new(Potential.Polynomial([0, 20]), diffusion: 0.5), 0, 1e-5, 0.1));
        Assert.That(w.DensityLn(Direction.Right, 1e-6), Is.EqualTo(-4982.6438).Within(5e-5));
    }

    [Test]
    public void AStrongDriftHasTheInverseGaussianMoments([Values(2000, 40_000)] double drift)
    {
        var w = Solver.Estimate(new(ConstantDrift.Process(drift), -1, 0, 1));
        var wait = w.FirstPassage;
        Assert.That(wait.Mean, Is.EqualTo(1 / drift).Within(1e-8).Percent);
        Assert.That(wait.Variance, Is.EqualTo(2 / Math.Pow(drift, 3)).Within(1e-7).Percent);
        Assert.That(wait.Skewness, Is.EqualTo(3 * Math.Sqrt(2 / drift)).Within(1e-6).Percent);
        AssertLn(w.ProbabilityLn(Direction.Left), -drift, 0);
        AssertLn(wait.DensityLn(1 / drift), Math.Log(Math.Sqrt(Math.Pow(drift, 3) / (4 * Math.PI))), 1 / drift);
    }

    [Test]
    public void VaryingDiffusionMapsOntoConstantDrift()
    {
        // With D = x², y = ln x moves with unit diffusion and unit drift.
        var w = Solver.Estimate(new(new(Potential.Polynomial([0]), x => x * x), 1, Math.Exp(0.25), Math.E));
        foreach (var t in new[] { 1e-25, 1e-12, 1e-8, 1e-6, 1e-4, 0.01, 1, 1e3 })
        {
            AssertLn(w.DensityLn(Direction.Right, t), ConstantDrift.DensityLn(1, 0.75, t), t);
            AssertLn(w.DensityLn(Direction.Left, t), ConstantDrift.DensityLn(-1, 0.25, t), t);
        }
    }

    [Test]
    public void AHarmonicWellIsExactAtEveryTime([Values(-0.5, -3)] double start)
    {
        // The Ornstein–Uhlenbeck process reaches its centre like free diffusion in the time (e^(2kt) − 1)/2k.
        const double Stiffness = 7;
        var w = Solver.Estimate(new(new(Potential.Polynomial([0, 0, Stiffness / 2])), Wall.Reflecting(-8), start, 0));
        foreach (var t in Enumerable.Range(-24, 27).Select(i => Math.Pow(3, i)))
        {
            var clock = Math.Exp(Stiffness * t) * Math.Sinh(Stiffness * t) / Stiffness;
            var expected = Math.Log(-start / Math.Sqrt(4 * Math.PI)) - (1.5 * Math.Log(clock)) - (start * start / (4 * clock))
                + (2 * Stiffness * t);
            AssertLn(w.DensityLn(Direction.Right, t), expected, t);
        }
    }

    [Test]
    public void AStartOnAReflectingWallIsHalfOfASymmetricProblem([Values] Direction exit)
    {
        var free = ConstantDrift.Process(0);
        var w = Solver.Estimate(exit == Direction.Right ? new(free, Wall.Reflecting(0), 0, 0.5) : new(free, -0.5, 0, Wall.Reflecting(0)));
        Assert.That(w.Probability(exit), Is.EqualTo(1));
        Assert.That(w.FirstPassage.Mean, Is.EqualTo(0.125).Within(1e-12));
        foreach (var t in new[] { 1e-5, 0.05, 30 })
        {
            AssertLn(w.DensityLn(exit, t), Math.Log(2) + ConstantDrift.DensityLn(0, 0.5, t), t);
        }
    }

    [Test]
    public void AStepInThePotentialIsFound()
    {
        // Reflecting at 0, a floor 30 kT down as far as 0.3: the mean is ∫ e^U ∫ e^(−U).
        var process = new DiffusionProcess(Potential.FromFunction(x => x < 0.3 ? -30 : 0));
        var w = Solver.Estimate(new(process, Wall.Reflecting(0), 0, 1));
        Assert.That(w.FirstPassage.Mean, Is.EqualTo(0.045 + 0.245 + (0.21 * Math.Exp(30))).Within(1e-8).Percent);

        // At first, a step passes 2/(1 + e^30) of the free density, to which the reflecting wall adds as much again.
        foreach (var t in new[] { 1e-7, 1e-3 })
        {
            AssertLn(
                w.DensityLn(Direction.Right, t), Math.Log(4 / (1 + Math.Exp(30)) / Math.Sqrt(4 * Math.PI * t * t * t)) - (0.25 / t), t);
        }
    }

    [Test]
    public void AStartInTheSlowestModeDecaysExponentially()
    {
        var start = StartDistribution.FromDensity(x => double.SinPi(x) * Math.Exp(3 * x), 0, 1);
        var w = Solver.Estimate(new(ConstantDrift.Process(6), 0, start, 1));
        var rate = 9 + (Math.PI * Math.PI);
        Assert.That(new[] { w.FirstPassage.Mean * rate, w.FirstPassage.StdDev * rate, w.FirstPassage.Skewness / 2 },
            Has.All.EqualTo(1).Within(1e-10));
        foreach (var t in new[] { 0, 1e-200, 1e-20, 1e-9, 1e-4, 0.1, 50 })
        {
            AssertLn(w.DensityLn(Direction.Left, t), Math.Log(rate / (1 + Math.Exp(3))) - (rate * t), t);
            AssertLn(Math.Log(w.Hazard(t)), Math.Log(rate), t);
        }
    }

    [Test]
    public void AUniformStartLeavesAtOnce()
    {
        var w = Solver.Estimate(new(ConstantDrift.Process(0), 0, StartDistribution.FromDensity(_ => 1, 0, 1), 1));
        Assert.That(w.FirstPassage.Mean, Is.EqualTo(1.0 / 12).Within(1e-12));
        Assert.That(w.Density(Direction.Right, 0), Is.EqualTo(double.PositiveInfinity));
        foreach (var t in new[] { 1e-200, 1e-30, 1e-3 })
        {
            AssertLn(w.DensityLn(Direction.Right, t), -0.5 * Math.Log(Math.PI * t), t);
            AssertLn(Math.Log(w.CumulativeDistribution(Direction.Left, t)), Math.Log(2 * Math.Sqrt(t / Math.PI)), t);
        }
    }

    [Test]
    public void ASpreadStartIsTheAverageOverPoints([Values(0.02, 0.2)] double width)
    {
        double Weight(double x) => Math.Exp(-Math.Pow((x - 0.4) / width, 2));
        var w = Solver.Estimate(new(ConstantDrift.Process(30), 0, StartDistribution.FromDensity(Weight, 0.1, 0.8), 1));
        foreach (var t in new[] { 1e-4, 2e-3, 0.02, 1 })
        {
            var average = Quadrature.Integrate(x => Weight(x) * Math.Exp(ConstantDrift.DensityLn(30, 1 - x, t)), 0.1, 0.8, 400);
            AssertLn(w.DensityLn(Direction.Right, t), Math.Log(average / Quadrature.Integrate(Weight, 0.1, 0.8)), t);
        }
    }

    [Test]
    public void ThePositionDensityMatchesImagesAndModes([Values(0, 25)] double drift, [Values(0.001, 0.4, 0.41, 0.97)] double x)
    {
        var w = Solver.Estimate(new(ConstantDrift.Process(drift), 0, 0.4, 1));
        foreach (var t in new[] { 2e-4, 0.01, 0.3, 3 })
        {
            AssertLn(Math.Log(w.PositionDensity(x, t)), ConstantDrift.PositionDensityLn(drift, 0.4, x, t), t);
        }
    }

    [Test]
    public void ThePositionDensityKeepsItsDigitsOnABarrier()
    {
        // Half of the particles fall into each well, which are then in equilibrium with the barrier top.
        var process = new DiffusionProcess(new WashboardPotential(60));
        var w = Solver.Estimate(new(process, -1, 0.5, 2));
        var wells = 2 * Quadrature.Integrate(x => Math.Exp(-process.Potential.Energy(x)), -0.5, 0.5);
        AssertLn(Math.Log(w.PositionDensity(0.5, 10)), -60 - Math.Log(wells), 10);
        Assert.That(
            new[] { w.PositionDensity(-1, 1), w.PositionDensity(3, 1), w.PositionDensity(0, 0), w.PositionDensity(0, -1) }, Has.All.Zero);
    }

    [Test]
    public void TheHazardSettlesAtTheDecayRate()
    {
        var w = Solver.Estimate(new(ConstantDrift.Process(0), 0, 0.3, 1));
        Assert.That(Enumerable.Range(1, 20).Select(i => w.Hazard(Math.Pow(7, i))), Has.All.EqualTo(Math.PI * Math.PI).Within(1e-8).Percent);
    }

    [Test]
    public void OtherTolerancesAreMet(
        [Values(1e-2, 1e-5, 1e-12)] double tolerance, [Values("washboard-40-start-on-barrier", "rough", "drift-200")] string name)
    {
        var reference = ReferenceCase.Named(name);
        var w = new SmoluchowskiEstimator { Tolerance = tolerance }.Estimate(reference.Problem);
        foreach (var (t, expected) in reference.Times.Zip(reference.Law(Direction.Right).DensityLn))
        {
            AssertLn(w.DensityLn(Direction.Right, t), expected, t, tolerance);
        }
    }

    private static void AssertLn(double actual, double expected, double time, double tolerance = 1e-10) =>
        Assert.That(actual, Is.EqualTo(expected).Within(double.IsFinite(expected) ? tolerance * Math.Max(1, Math.Abs(expected) / 100) : 0),
            $"t = {time}");
}
