using Wtd.Smoluchowski;

namespace Wtd.Data.Tests.Profiles;

public class ProfileTests
{
    private const string Angle = "#! FIELDS a f\n#! SET min_a 0\n#! SET max_a 4\n";

    [Test]
    public void MendsOrderRepeatsAndEnds()
    {
        var profile = Of("4 inf\n3 9\n2 4\n2.0 4.2\n1 1\n0 -nan\n");
        Assert.That(profile.Positions, Is.EqualTo(new[] { 1, 2, 3 }));
        Assert.That(profile.Values, Is.EqualTo(new[] { 1, 4.1, 9 }).Within(1e-15));
        Assert.That(profile.Notes, Has.One.Contains("not finite: 2").And.One.Contains("averaged"));
    }

    [TestCase("0 1\n1 inf\n2 1\n3 2\n", null, "line 2")]
    [TestCase("0 1\n1 2\n0 5\n1 3\n", null, "but 1 on line 1")]
    [TestCase("0 1\nnan 2\n2 1\n", null, "line 2")]
    [TestCase("0 1\n1 inf\n", null, "two points")]
    [TestCase("0 1\n1 2\n2 1\n", 360.0, "not one period")]
    [TestCase("0 1\n1 2\n2 1\n", 1.5, "not one period")]
    public void RefusesWhatIsNoProfile(string text, double? period, string cause) =>
        Assert.That(() => Of(text, new() { Period = period }), Throws.TypeOf<ColumnFileException>().With.Message.Contains(cause));

    [Test]
    public void TakesARangeAndOtherColumns() => Assert.That(
        Of("f,e,z\n1,0,0\ninf,0,1\n5,0,2\n7,0,3\n", new() { Position = "z", Value = "f", From = 2 }).Values, Is.EqualTo(new[] { 5, 7 }));

    [TestCase(Angle + "0 0\n1 2\n2 5\n3 1\n")]
    [TestCase(Angle + "0 0\n1 2\n2 5\n3 1\n3.9999 0\n")]
    public void ClosesAPeriod(string text)
    {
        var potential = Of(text).Scale(positions: 10).ToProcess(1, 1).Potential;
        Assert.That(potential.Period, Is.EqualTo(40));
        Assert.That(new[] { -10.0, 40, 60 }.Select(potential.Energy), Is.EqualTo(new[] { 1, 0, 5 }).Within(1e-12));
    }

    [Test]
    public void AnInfiniteEndBreaksThePeriod() => Assert.That(Of(Angle + "0 inf\n1 2\n2 5\n3 1\n").Period, Is.Null);

    [Test]
    public void ProfilesGiveTheClosedFormMeanWait()
    {
        // With U = x and D = 2e^x, reflecting at 0, the mean wait to reach 1 is ∫ (1 − e^−x)/2 dx = 1/2e.
        var kT = ThermalEnergy.KilocaloriesPerMole(300);
        double[] fine = [.. Enumerable.Range(0, 11).Select(i => i / 10.0)], coarse = [12, 8, 3, 0];
        var energy = Of(Table.Rows(fine, fine.Select(x => kT * x)));
        var diffusion = Of(Table.Rows(coarse, coarse.Select(x => 2e-4 * Math.Exp(x / 10)))).Scale(positions: 0.1, values: 1e4);
        var problem = new EscapeProblem(energy.ToProcess(diffusion, kT), Wall.Reflecting(0), 0, 1);
        Assert.That(new SmoluchowskiEstimator().Estimate(problem).FirstPassage.Mean, Is.EqualTo(0.5 / Math.E).Within(1e-9));
    }

    [TestCase("0 1\n9 1\n", "0 1\n1 1\n", "one unit of length")]
    [TestCase("0 1\n1 1\n", "0 1\n1 -2\n", "-2 at 1")]
    [TestCase(Angle + "0 0\n2 5\n", "0 1\n4 1\n", "period")]
    public void RefusesADiffusivityThatDoesNotFit(string energy, string diffusion, string cause) =>
        Assert.That(() => Of(energy).ToProcess(Of(diffusion), 1), Throws.ArgumentException.With.Message.Contains(cause));

    [Test]
    public void ThermalEnergyAtRoomTemperature()
    {
        Assert.That(ThermalEnergy.KilojoulesPerMole(298.15), Is.EqualTo(2.478957).Within(1e-6));
        Assert.That(ThermalEnergy.KilocaloriesPerMole(298.15), Is.EqualTo(0.592485).Within(1e-6));
        Assert.That(ThermalEnergy.PiconewtonNanometers(298.15), Is.EqualTo(4.116405).Within(1e-6));
    }

    private static Profile Of(string text, ProfileOptions? options = null) => Profile.From(Table.Of(text), options);
}
