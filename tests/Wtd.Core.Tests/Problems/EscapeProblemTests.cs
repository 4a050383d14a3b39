namespace Wtd.Core.Tests;

public class EscapeProblemTests
{
    private static readonly DiffusionProcess Free = new(Potential.Polynomial(0));

    [Test]
    public void BadProblemsAreRefusedByName()
    {
        AssertRefused("start", "but is 2", () => new EscapeProblem(Free, -1, 2, 1));
        AssertRefused("start", "NaN", () => new EscapeProblem(Free, -1, double.NaN, 1));
        AssertRefused("start", "on an absorbing wall", () => new EscapeProblem(Free, -1, 1, 1));
        AssertRefused("right", "greater than left", () => new EscapeProblem(Free, 1, 0, -1));
        AssertRefused("right", "never leaves", () => new EscapeProblem(Free, Wall.Reflecting(-1), 0, Wall.Reflecting(1)));
        AssertRefused("left", "domain", () => new EscapeProblem(new(Potential.FromTable([0, 1], [0, 1])), -1, 0.5, 1));
        AssertRefused("diffusion", "but is 0", () => new DiffusionProcess(Free.Potential, 0));
        AssertRefused("thermalEnergy", "but is -1", () => new DiffusionProcess(Free.Potential, 1, -1));
    }

    [Test]
    public void FromWellFindsTheNeighbouringMinimaInAnyUnits([Values(1e-20, 1e-9, 1, 1e20)] double length, [Values] bool declared)
    {
        var washboard = new WashboardPotential(4e-20, 3e-20 / length, length);
        var process = new DiffusionProcess(declared ? washboard : Potential.FromFunction(washboard.Energy), 1, 4e-21);
        var problem = EscapeProblem.FromWell(process, 2.2 * length);
        Assert.That(
            new[] { problem.Left.Position, problem.Start.From, problem.Right.Position },
            Is.EqualTo(new[] { washboard.Minimum(1), washboard.Minimum(2), washboard.Minimum(3) }).Within(1e-10 * length));
    }

    [Test]
    public void FromWellReflectsWhereThePotentialOnlyRises()
    {
        var quartic = Potential.Polynomial(8, 0, -16, 0, 8);
        var problem = EscapeProblem.FromWell(new(quartic), -0.5);
        Assert.That(new[] { problem.Start.From, problem.Right.Position }, Is.EqualTo(new[] { -1, 1 }).Within(1e-10));
        Assert.That(problem.Left.IsReflecting);
        Assert.That(quartic.Energy(problem.Left.Position), Is.EqualTo(48).Within(1e-9));
    }

    [Test]
    public void FromWellSaysWhenThereIsNone()
    {
        AssertRefused("near", "no well", () => EscapeProblem.FromWell(Free, 0));
        AssertRefused("near", "no well", () => EscapeProblem.FromWell(new(new WashboardPotential(1, 4)), 0));
        AssertRefused("near", "no neighbouring minimum", () => EscapeProblem.FromWell(new(Potential.Polynomial(0, 0, 1)), 0.3));
    }

    [Test]
    public void BadStartDensitiesAreRefused()
    {
        AssertRefused(null, "negative", () => StartDistribution.FromDensity(x => x, -1, 1));
        AssertRefused(null, "zero at every point", () => StartDistribution.FromDensity(_ => 0, -1, 1));
        AssertRefused("start", "between the walls", () => new EscapeProblem(Free, 0, StartDistribution.Boltzmann(Free, -1, 1), 1));
    }

    private static void AssertRefused(string? argument, string cause, Func<object> make)
    {
        var refusal = Assert.Catch<ArgumentException>(() => make())!;
        Assert.That(refusal.ParamName, Is.EqualTo(argument));
        Assert.That(refusal.Message, Does.Contain(cause));
    }
}
