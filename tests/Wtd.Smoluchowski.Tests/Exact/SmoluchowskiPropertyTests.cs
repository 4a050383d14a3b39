using FsCheck;
using Wtd.Testing;

namespace Wtd.Smoluchowski.Tests;

public class SmoluchowskiPropertyTests
{
    private const string Replay = "12345,67891";
    private const int Cases = 25;

    private static readonly SmoluchowskiEstimator Solver = new();
    private static readonly Direction[] Directions = Enum.GetValues<Direction>();

    [FsCheck.NUnit.Property(Replay = Replay, MaxTest = Cases)]
    public void DensitiesIntegrateToOne(DoNotSize<int> seed)
    {
        var w = Solver.Estimate(RandomProblem.Mild(seed.Item).Problem);
        var (from, to) = (1e-6, (60 / w.DecayRate) + (10 * w.FirstPassage.Mean));
        var integrals = Directions.Select(direction => Quadrature.OverTime(t => w.Density(direction, t), from, to)).ToArray();
        Assert.That(integrals.Sum(), Is.EqualTo(1).Within(1e-10));
        Assert.That(integrals, Is.EqualTo(Directions.Select(w.Probability)).Within(2e-8).Percent);
    }

    [FsCheck.NUnit.Property(Replay = Replay, MaxTest = Cases)]
    public void DensitiesSumToTheLossOfSurvival(DoNotSize<int> seed)
    {
        var w = Solver.Estimate(RandomProblem.Mild(seed.Item).Problem);
        foreach (var t in Times(w))
        {
            var sum = Directions.Sum(direction => w.Density(direction, t));
            Assert.That(w.FirstPassage.Density(t), Is.EqualTo(sum).Within(1e-8).Percent);

            // Fourth-order differences, with a step at which their error is about 1e-12 of the survival.
            var step = 1e-3 * Math.Min(t, 1 / w.Hazard(t));
            var loss = (8 * (w.Survival(t - step) - w.Survival(t + step))) - (w.Survival(t - (2 * step)) - w.Survival(t + (2 * step)));
            Assert.That(loss / 12, Is.EqualTo(sum * step).Within(1e-10 * w.Survival(t)));
        }
    }

    [FsCheck.NUnit.Property(Replay = Replay, MaxTest = Cases)]
    public void AMirrorSwapsTheDirections(DoNotSize<int> seed)
    {
        var drawn = RandomProblem.Mild(seed.Item);
        var (w, mirrored) = (Solver.Estimate(drawn.Problem), Solver.Estimate(drawn.Mirrored.Problem));
        foreach (var t in Times(w))
        {
            AssertSameLn(mirrored.DensityLn(Direction.Left, t), w.DensityLn(Direction.Right, t));
            AssertSameLn(mirrored.DensityLn(Direction.Right, t), w.DensityLn(Direction.Left, t));
        }
    }

    [FsCheck.NUnit.Property(Replay = Replay, MaxTest = Cases)]
    public void UnitsOnlyScaleTheAnswer(DoNotSize<int> seed)
    {
        const double Second = 3.7e-9;
        var drawn = RandomProblem.Mild(seed.Item);
        var w = Solver.Estimate(drawn.Problem);
        var scaled = Solver.Estimate((drawn with { Length = 2.3e-8, Time = Second, ThermalEnergy = 4.1e-21 }).Problem);
        AssertSameLn(Math.Log(scaled.DecayRate * Second), Math.Log(w.DecayRate));
        foreach (var (t, direction) in Times(w).SelectMany(t => Directions.Select(direction => (t, direction))))
        {
            AssertSameLn(scaled.DensityLn(direction, t * Second) + Math.Log(Second), w.DensityLn(direction, t));
        }
    }

    [FsCheck.NUnit.Property(Replay = Replay, MaxTest = Cases)]
    public void JumpsTakeAsLongInEitherDirection(DoNotSize<int> seed)
    {
        // A start 1e-9 from the wall goes through the escape problem, and differs from the limit by about 1e-18/t.
        var process = RandomProblem.Mild(seed.Item).Process;
        var limit = Solver.JumpDuration(process, 0, 1);
        foreach (var other in new[] { Solver.JumpDuration(process, 0, 1, 1e-9), Solver.JumpDuration(process, 1, 0, 1e-9),
            Solver.JumpDuration(process, 1, 0) })
        {
            AssertSameLn(Math.Log(other.Mean), Math.Log(limit.Mean));
            foreach (var t in new[] { 0.1 * limit.Mean, limit.Mean, 10 * limit.Mean })
            {
                AssertSameLn(other.DensityLn(t), limit.DensityLn(t));
            }
        }
    }

    [FsCheck.NUnit.Property(Replay = Replay, MaxTest = Cases)]
    public void TheMeanIsTheDoubleIntegral(DoNotSize<int> seed)
    {
        var drawn = RandomProblem.Mild(seed.Item);
        var expected = DoubleIntegralMean(drawn.RightReflects ? drawn.Mirrored : drawn);
        AssertSameLn(Math.Log(Solver.Estimate(drawn.Problem).FirstPassage.Mean), Math.Log(expected));
    }

    [FsCheck.NUnit.Property(Replay = Replay, MaxTest = 8)]
    public void ThePositionDensityIntegratesToTheSurvival(DoNotSize<int> seed)
    {
        var drawn = RandomProblem.Mild(seed.Item) with { Spread = seed.Item % 2 == 0 ? 0.1 : 0 };
        var w = Solver.Estimate(drawn.Problem);
        var t = 0.05 + w.FirstPassage.Median;
        var integral = Quadrature.Integrate(x => w.PositionDensity(x, t), 0, 1, drawn.Kind is "washboard" or "drift" or "wells" ? 16 : 128);
        AssertSameLn(Math.Log(integral), w.SurvivalLn(t));
    }

    private static double[] Times(SmoluchowskiDistribution w) => [1e-3, 0.03, w.FirstPassage.Median, 20 / w.DecayRate];

    private static void AssertSameLn(double actual, double expected) =>
        Assert.That(actual, Is.EqualTo(expected).Within(double.IsFinite(expected) ? 2e-10 * Math.Max(1, Math.Abs(expected) / 100) : 0));

    // ∫ e^(−U(x)) φ(min) ψ(max) dx / φ(1), with φ and ψ the integrals of e^U/D from either wall, or φ = 1 from a reflecting one.
    private static double DoubleIntegralMean(RandomProblem drawn)
    {
        const int Cells = 128;
        double[] cells = [.. Enumerable.Range(0, Cells).Select(i => Resistance((double)i / Cells, (i + 1.0) / Cells))];
        return Quadrature.Integrate(
            x => Math.Exp(-drawn.Energy(x)) * FromLeft(Math.Min(x, drawn.Start)) * FromRight(Math.Max(x, drawn.Start)), 0, 1, Cells)
            / FromLeft(1);

        double Resistance(double from, double to) =>
            Quadrature.Integrate(x => Math.Exp(drawn.Energy(x)) / (drawn.Diffusion?.Invoke(x) ?? 1), from, to, 1);

        double FromLeft(double x) =>
            drawn.LeftReflects ? 1 : cells.Take((int)(x * Cells)).Sum() + Resistance(Math.Floor(x * Cells) / Cells, x);

        double FromRight(double x) => cells.Skip((int)Math.Ceiling(x * Cells)).Sum() + Resistance(x, Math.Ceiling(x * Cells) / Cells);
    }
}
