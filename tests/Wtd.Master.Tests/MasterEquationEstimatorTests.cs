using Wtd.Smoluchowski;
using Wtd.Testing;

namespace Wtd.Master.Tests;

public class MasterEquationEstimatorTests
{
    private static readonly DiffusionProcess Deep = new(new WashboardPotential(15));

    [TestCase(15, 0)]
    [TestCase(15, 0.2)]
    [TestCase(15, 0.45)]
    [TestCase(20, -0.55)]
    [TestCase(40, 0.7)]
    [TestCase(200, 0.1)]
    public void DeepWashboardsAreWithinOnePercent(double depth, double tilt) =>
        AssertWithinOnePercent(EscapeProblem.FromWell(new(new WashboardPotential(depth, tilt * Math.PI * depth)), 0), plateau: 3 / depth);

    [TestCase("sawtooth", 0.3)]
    [TestCase("double-well-reflecting", 0.5)]
    [TestCase("varying-diffusion", 0.5)]
    public void OtherWellsAreWithinOnePercent(string name, double plateau) =>
        AssertWithinOnePercent(ReferenceCase.Named(name).Problem, plateau);

    [Test]
    public void AStartInLocalEquilibriumCountsAsTheWell() =>
        AssertWithinOnePercent(new(Deep, -1, StartDistribution.Boltzmann(Deep, -0.5, 0.5), 1), plateau: 0.2);

    [Test]
    public void RisesEarlierThanTheSolver()
    {
        var problem = EscapeProblem.FromWell(Deep, 0);
        var (model, exact) = (new MasterEquationEstimator().Estimate(problem), new SmoluchowskiEstimator().Estimate(problem));
        var (plateau, relaxation) = (exact.Density(Direction.Right, 1), 1 / (2 * Math.PI * Math.PI * 15));
        Assert.That(model.Density(Direction.Right, 0), Is.Zero);
        Assert.That(model.Density(Direction.Right, relaxation) / plateau, Is.EqualTo(1 - (1 / Math.E)).Within(0.05));
        Assert.That(exact.Density(Direction.Right, relaxation) / plateau, Is.LessThan(1e-6));
    }

    [TestCase(-1, 0, 0.8, "wall at 0.8")]
    [TestCase(-1, 0, 1.2, "wall at 1.2")]
    [TestCase(-1, 0, 2, "wall at 2")]
    [TestCase(-0.3, 0, 1, "no barrier")]
    [TestCase(-1, 0.3, 1, "above the minimum")]
    [TestCase(0, 0.01, 1, "no well")]
    public void OtherProblemsAreRefusedWithAReason(double left, double start, double right, string reason) =>
        Assert.That(() =>
            new MasterEquationEstimator().Estimate(new(Deep, left, start, right)), Throws.ArgumentException.With.Message.Contains(reason));

    [Test]
    public void ASecondWellBeforeAReflectingWallIsRefused() => Assert.That(
        () => new MasterEquationEstimator().Estimate(new(Deep, Wall.Reflecting(-1.3), 0, 1)),
            Throws.ArgumentException.With.Message.Contains("another well"));

    private static void AssertWithinOnePercent(EscapeProblem problem, double plateau)
    {
        var (model, exact) = (new MasterEquationEstimator().Estimate(problem), new SmoluchowskiEstimator().Estimate(problem));
        Assert.That(model.Probability(Direction.Left) + model.Probability(Direction.Right), Is.EqualTo(1).Within(1e-13));
        foreach (var direction in Enum.GetValues<Direction>())
        {
            Assert.That(model.Density(direction, plateau), Is.EqualTo(exact.Density(direction, plateau)).Within(1).Percent);
            Assert.That(
                model.Density(direction, 1 / exact.DecayRate), Is.EqualTo(exact.Density(direction, 1 / exact.DecayRate)).Within(1).Percent);
        }
    }
}
