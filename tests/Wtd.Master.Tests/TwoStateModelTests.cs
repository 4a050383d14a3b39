using MathNet.Numerics.LinearAlgebra;
using Wtd.Testing;

namespace Wtd.Master.Tests;

public class TwoStateModelTests
{
    private static readonly Direction[] Both = [Direction.Left, Direction.Right];
    private static readonly TwoStateModel Uneven = new(new(3, 5), new(0.4, 0.9), leftPosition: -0.2, rightPosition: 0.5, period: 2);

    [FsCheck.NUnit.Property(MaxTest = 100, Replay = "12345,67891")]
    public void ClosedFormMatchesTheGeneralFormulaWithRatesFifteenDecadesApart(int seed)
    {
        var random = new Random(seed);
        var model = new TwoStateModel(new(Rate(), Rate()), new(Rate(), Rate()));
        foreach (var previous in Both)
        {
            var (closed, general) = (model.After(previous), model.ToMasterEquation().After(previous));
            Assert.That(Both.Sum(closed.Probability), Is.EqualTo(1).Within(1e-13));
            Same(w => Math.Log(w.DecayRate));
            foreach (var next in Both)
            {
                Same(w => w.ProbabilityLn(next));
                Same(w => Math.Log(w.Given(next).Mean));
                Same(w => Math.Log(w.Given(next).Variance));
                Same(w => Math.Log(w.Given(next).Skewness));
                for (var t = 1e-12; t < 100 / closed.DecayRate; t *= 7)
                {
                    Same(w => w.DensityLn(next, t));
                    Same(w => Math.Log(w.CumulativeDistribution(next, t)));
                    Same(w => Math.Log(w.Given(next).Survival(t)));
                }
            }

            void Same(Func<IWaitingTimeDistribution, double> ln) => Assert.That(ln(general), Is.EqualTo(ln(closed)).Within(1e-11));
        }

        double Rate() => Math.Pow(10, 15 * (random.NextDouble() - 0.5));
    }

    [Test]
    public void OnlyAJumpBackCanFollowAtOnce()
    {
        Assert.That(Uneven.After(Direction.Right).Density(Direction.Left, 0), Is.EqualTo(0.4).Within(1e-14));
        Assert.That(Uneven.After(Direction.Left).Density(Direction.Right, 0), Is.EqualTo(0.9).Within(1e-14));
        Assert.That(Both.Select(s => Uneven.After(s).Density(s, 0)), Has.All.Zero);
        Assert.That(
            new TwoStateModel(new(1, 1), new(0, 1)).After(Direction.Right).Probability(Direction.Right), Is.EqualTo(1).Within(1e-15));
    }

    [Test]
    public void CumulantsMatchALongChainOfWells([Values(0, 0.05, 2)] double time)
    {
        var stationaryLeft = Uneven.ToMasterEquation().Stationary[0];
        Assert.That(
            Orders(k => Uneven.PositionCumulant(k, time, 0.3)), Is.EqualTo(ChainCumulants(time, 0.3, relative: false)).Within(1e-9));
        Assert.That(Orders(k => Uneven.DisplacementCumulant(k, time)), Is.EqualTo(ChainCumulants(time, stationaryLeft, relative: true))
            .Within(1e-9));

        static double[] Orders(Func<int, double> cumulant) => [.. Enumerable.Range(1, 4).Select(cumulant)];
    }

    [Test]
    public void FittedModelDiffusesFreelyAtFirstAndLikeTheWashboardInTheEnd()
    {
        var model = TwoStateModel.FromProcess(new(new WashboardPotential(depth: 40, period: 3), diffusion: 0.5));
        var effective = 0.5 / Math.Pow(MathNet.Numerics.SpecialFunctions.BesselI0(20), 2);
        Assert.That(model.DisplacementCumulant(2, 1e-9), Is.EqualTo(2 * 0.5 * 1e-9).Within(1e-4).Percent);
        Assert.That(model.DisplacementCumulant(2, 1e25), Is.EqualTo(2 * effective * 1e25).Within(1e-4).Percent);
        Assert.That(
            1 / (model.WithinWell.Left + model.WithinWell.Right), Is.EqualTo(9 / 0.5 / (2 * Math.PI * Math.PI * 40)).Within(3).Percent);
    }

    [Test]
    public void FittedPositionsHaveTheMomentsOfLocalEquilibrium()
    {
        var potential = new WashboardPotential(8, 5);
        var model = TwoStateModel.FromProcess(new(potential), near: 2, KramersApproximation.FourthOrder);
        var mean = Moment(x => x) / Moment(_ => 1);
        Assert.That(model.PositionCumulant(1, 0), Is.EqualTo(mean).Within(1e-11));
        Assert.That(model.PositionCumulant(2, 0), Is.EqualTo(Moment(x => (x - mean) * (x - mean)) / Moment(_ => 1)).Within(1e-11));
        var kramers = KramersRate.FromWell(new(potential), 0, Direction.Left, KramersApproximation.FourthOrder);
        Assert.That(model.BetweenWells.Left, Is.EqualTo(2 * kramers).Within(1e-6).Percent);

        double Moment(Func<double, double> f) =>
            Quadrature.Integrate(x => f(x) * Math.Exp(-potential.Energy(x)), potential.Maximum(1), potential.Maximum(2));
    }

    [Test]
    public void BadParametersAreNamed()
    {
        Refuses(() => new TwoStateModel(new(0, 1), new(1, 1)), "withinWell.Left");
        Refuses(() => new TwoStateModel(new(1, 1), new(0, 0)), "betweenWells");
        Refuses(() => new TwoStateModel(new(1, 1), new(1, 1), 0, 2), "rightPosition");
        Refuses(() => Uneven.PositionCumulant(9, 1), "order");
        Refuses(() => Uneven.DisplacementCumulant(1, -1), "time");
        Refuses(() => TwoStateModel.FromProcess(new(Potential.Polynomial(8, 0, -16, 0, 8)), 1), "no period");
        Refuses(() =>
            TwoStateModel.FromProcess(new(Potential.FromFunction(new WashboardPotential(5).Energy, period: 2))), "one well per period");

        static void Refuses(Func<object> call, string text) =>
            Assert.That(call, Throws.InstanceOf<ArgumentException>().With.Message.Contains(text));
    }

    // Integrates the paper's equation on 41 wells.
    private static double[] ChainCumulants(double time, double leftProbability, bool relative)
    {
        const int States = 82, Origin = 40;
        var generator = Matrix<double>.Build.Dense(States, States, (to, from) =>
            to == from + 1 ? (from % 2 == 0 ? Uneven.WithinWell : Uneven.BetweenWells).Right
            : to == from - 1 ? (from % 2 == 1 ? Uneven.WithinWell : Uneven.BetweenWells).Left : 0);
        generator.SetDiagonal(-generator.ColumnSums());
        var (step, identity) = (generator * (time / 64), Matrix<double>.Build.DenseIdentity(States));
        var evolution = Enumerable.Range(1, 14).Reverse().Aggregate(identity, (sum, k) => identity + (step * sum / k)).Power(64);
        var outcomes = Enumerable.Range(0, 2 * States).Select(i => (From: Origin + (i % 2), To: i / 2)).Select(hop => (
            P: evolution[hop.To, hop.From] * (hop.From == Origin ? leftProbability : 1 - leftProbability),
            X: Position(hop.To) - (relative ? Position(hop.From) : 0))).ToList();
        var mean = outcomes.Sum(o => o.P * o.X);
        return [mean, Central(2), Central(3), Central(4) - (3 * Central(2) * Central(2))];

        double Central(int order) => outcomes.Sum(o => o.P * Math.Pow(o.X - mean, order));
        static double Position(int state) =>
            (((state / 2) - (Origin / 2)) * Uneven.Period) + (state % 2 == 0 ? Uneven.LeftPosition : Uneven.RightPosition);
    }
}
