// How often RareEventEstimator's 95% intervals cover the exact values for a washboard, and how large its errors get.
//   dotnet run -c Release benchmarks/rare-event-coverage.cs -- [depth = 15] [tilt / critical force = 0.6] [seeds = 100]
// Exits with 1 if a coverage is below 88%.
#:project ../src/Wtd.Langevin/Wtd.Langevin.csproj
#:project ../src/Wtd.Smoluchowski/Wtd.Smoluchowski.csproj
#:property PublishAot=false
using System.Globalization;
using MathNet.Numerics;
using Wtd;
using Wtd.Langevin;
using Wtd.Smoluchowski;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var (depth, tilt, seeds) = (Argument(0, 15), Argument(1, 0.6), (int)Argument(2, 100));
var problem = EscapeProblem.FromWell(new(new WashboardPotential(depth, tilt * Math.PI * depth)), 0);
var exact = new SmoluchowskiEstimator().Estimate(problem);
var runs = Enumerable.Range(1, seeds).Select(seed => new RareEventEstimator { Seed = seed }.Estimate(problem)).ToList();

Console.WriteLine($"u0 = {depth} kT, F = {tilt} Fc, {seeds} seeds");
Console.WriteLine($"{"",-12}{"covered",10}{"mean error",12}{"largest",10}");
int[] covered =
[
    Report("decay rate", w => w.DecayRate, w => w.DecayRateStandardError),
    Report("mean", w => w.FirstPassage.Mean, w => w.MeanStandardError),
    Report("left", w => w.Probability(Direction.Left), w => w.ProbabilityStandardError(Direction.Left)),
    Report("right", w => w.Probability(Direction.Right), w => w.ProbabilityStandardError(Direction.Right)),
];

var times = Generate.LogSpaced(400, -3, Math.Log10(10 / exact.DecayRate));
var worst = runs.Select(w => Math.Max(DensityError(w, Direction.Left), DensityError(w, Direction.Right))).Order().ToList();
Console.WriteLine($"density above 1% of its plateau: largest error {worst[seeds / 2]:P1} in the median run, {worst[^1]:P1} in the worst");
return covered.Min() >= 0.88 * seeds ? 0 : 1;

double Argument(int index, double usual) => args.Length > index ? double.Parse(args[index], CultureInfo.InvariantCulture) : usual;

int Report(string name, Func<WaitingTimeDistribution, double> value, Func<RareEventDistribution, double> error)
{
    // A probability next to 1 is compared no more closely than the solver's own tolerance.
    var count = runs.Count(w => Math.Abs(value(w) - value(exact)) <= (1.96 * error(w)) + (1e-10 * value(exact)));
    var errors = runs.Select(w => (value(w) / value(exact)) - 1).ToList();
    Console.WriteLine($"{name,-12}{count,10}{errors.Average(),12:P2}{errors.Max(Math.Abs),10:P2}");
    return count;
}

double DensityError(RareEventDistribution w, Direction direction)
{
    var plateau = times.Max(t => exact.Density(direction, t));
    return times.Where(t => exact.Density(direction, t) > plateau / 100)
        .Max(t => Math.Abs((w.Density(direction, t) / exact.Density(direction, t)) - 1));
}
