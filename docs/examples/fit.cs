#:project ../../src/Wtd.Data/Wtd.Data.csproj
#:project ../../src/Wtd.Plotting/Wtd.Plotting.csproj
#:project ../../src/Wtd.Smoluchowski/Wtd.Smoluchowski.csproj
#:property PublishAot=false

// Fits a model to a table that has one wait and its direction in each row.
using System.Globalization;
using Wtd;
using Wtd.Data;
using Wtd.Plotting;
using Wtd.Smoluchowski;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args is not [var path, var timeColumn, var directionColumn, var model and ("drift" or "washboard"), .. var filters]
    || !filters.All(filter => filter.Contains('=')))
{
    Console.Error.WriteLine("""
        dotnet run -c Release fit.cs FILE TIME DIRECTION MODEL [COLUMN=VALUE ...]
        TIME and DIRECTION name columns, and each COLUMN=VALUE selects rows. Writes fit.png. MODEL is one of
          drift      a constant drift v between walls at 0 and a, from z·a, with D = 1/2 and a delay
          washboard  depth and tilt in kT, and D, for a period of 1
        """);
    return 1;
}

try
{
    var table = ColumnFile.Read(path);
    var conditions = filters.Select(filter => filter.Split('=', 2)).Select(pair => (Cells: table.Text(pair[0]), Value: pair[1])).ToList();
    var waits = table.Waits(timeColumn, directionColumn).Where((_, row) => conditions.All(c => c.Cells[row] == c.Value)).ToList();
    var observed = new EmpiricalDistribution(waits);
    Console.WriteLine(observed);
    var (mean, shortest) = (observed.FirstPassage.Mean, waits.Where(wait => !wait.IsCensored).Min(wait => wait.Time));
    var fit = model == "drift"
        ? new MaximumLikelihood(new SmoluchowskiEstimator()) { Delay = new("delay", shortest / 2, lower: 0) }.Fit(
            waits,
            p => new(new DiffusionProcess(Potential.Polynomial(0, -2 * p[2]), diffusion: 0.5), left: 0, start: p[1] * p[0], right: p[0]),
            [new("a", 2 * Math.Sqrt(mean), lower: 0), new("z", 0.5, lower: 0, upper: 1), new("v", 0)])
        : new MaximumLikelihood(new SmoluchowskiEstimator()).Fit(
            waits,
            p => EscapeProblem.FromWell(new DiffusionProcess(new WashboardPotential(p[0], p[1]), p[2]), near: 0),
            [new("depth", 3, lower: 0), new("tilt", 0), new("D", 1 / mean, lower: 0)]);
    Report(fit, new(waits.Select(wait => new Wait(Math.Max(wait.Time - fit.Delay, 0), wait.Direction))));
    return 0;
}
catch (Exception failure) when (failure is ArgumentException or FormatException or IOException or InvalidOperationException)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}

static void Report(FitResult fit, EmpiricalDistribution lessDelay)
{
    Console.WriteLine($"\n{"parameter",-10}{"estimate",14}{"standard error",16}");
    foreach (var parameter in fit.Parameters)
    {
        Console.WriteLine(
            $"{parameter.Name,-10}{parameter.Value,14:G6}{(parameter.IsAtBound ? "at a bound" : $"{parameter.StandardError:G3}"),16}");
    }

    Console.WriteLine($"ln L = {fit.LogLikelihood:F4}, AIC = {fit.Aic:F4}");
    using var plot = new ScottPlot.Plot();
    foreach (var side in Enum.GetValues<Direction>().Where(side => lessDelay.Probability(side) > 0))
    {
        var curve = plot.AddDensity(fit.Distribution, side, $"{side}, fitted");
        plot.AddHistogram(lessDelay, side, $"{side}, observed", color: curve.Color);
    }

    plot.SaveAs("fit.png");
    Console.WriteLine("Wrote fit.png, in which the delay is taken off the waits.");
}
