#:project ../../src/Wtd.Data/Wtd.Data.csproj
#:project ../../src/Wtd.Plotting/Wtd.Plotting.csproj
#:project ../../src/Wtd.Smoluchowski/Wtd.Smoluchowski.csproj
#:property PublishAot=false

// From a trajectory to its waiting times, beside those that its own potential and diffusion coefficient predict.
using System.Globalization;
using Wtd;
using Wtd.Data;
using Wtd.Plotting;
using Wtd.Smoluchowski;

const string Usage = """
    dotnet run -c Release trajectory.cs FILE x=COLUMN[,COLUMN] [time=COLUMN] [interval=DT] [track=COLUMN]
        [wells=X1,X2] [period=LENGTH] [block=SAMPLES]
    A column is a name or an index from 0. Give time, interval or both. Writes waits.csv and waits.png.
    """;
string[] known = ["x", "time", "interval", "track", "wells", "period", "block"];
var given = args.Skip(1).Select(word => word.Split('=', 2)).ToLookup(pair => pair.Length == 2 ? pair[0] : "", pair => pair[^1]);
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
try
{
    return args.Length > 0 && given.All(option => known.Contains(option.Key)) ? Analyse(args[0]) : throw new ArgumentException(Usage);
}
catch (Exception error) when (error is ArgumentException or FormatException or IOException or InvalidOperationException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

int Analyse(string path)
{
    var positions = List("x").DefaultIfEmpty(given.Contains("time") ? "1" : "0").Select(Column);
    var trajectory = MeasuredTrajectory.Open(path, new(positions)
    {
        Time = given.Contains("time") ? Column(given["time"].Last()) : default(ColumnKey?),
        Track = given.Contains("track") ? Column(given["track"].Last()) : default(ColumnKey?),
        Interval = Number("interval"),
        Period = Number("period"),
        BlockSize = (int)(Number("block") ?? 1),
    });
    var minima = List("wells").Select(Parse).ToList();
    var jumps = trajectory.FindJumps(minima.Count == 0 ? null : new MinimumBasedJumps(minima, trajectory.Period));
    Console.WriteLine($"{trajectory}\n{jumps}");
    var estimate = trajectory.EstimateProcess();
    Console.WriteLine(estimate);

    using var plot = new ScottPlot.Plot();
    if (jumps.Definition is MinimumBasedJumps wells && jumps.Waits().Waits.Any(wait => !wait.IsCensored))
    {
        Console.WriteLine($"\n{"well",12}{"waits",8}{"mean wait",12}{"±",10}{"predicted",12}{"to the right",14}{"predicted",12}");
        foreach (var well in wells.Minima)
        {
            Compare(well, jumps.WaitsInWell(well), new SmoluchowskiEstimator().Estimate(estimate.EscapeFrom(wells, well)), plot);
        }
    }
    else
    {
        Console.WriteLine("\nNo wait was seen from beginning to end, so the picture shows the potential, in kT.");
        var potential = estimate.Process.Potential;
        var (from, to) = potential.Period is { } period ? (0, period) : potential.Domain;
        plot.AddPotential(potential, from, to);
    }

    jumps.Waits().WriteCsv("waits.csv");
    plot.SaveAs("waits.png");
    Console.WriteLine("Wrote waits.csv and waits.png.");
    return 0;
}

static void Compare(double well, EmpiricalDistribution measured, IWaitingTimeDistribution predicted, ScottPlot.Plot plot)
{
    var ended = measured.Waits.Count(wait => !wait.IsCensored);
    if (ended == 0)
    {
        Console.WriteLine($"{well,12:G5}{0,8}{"",22}{predicted.FirstPassage.Mean,12:G4}");
        return;
    }

    Console.WriteLine(
        $"{well,12:G5}{ended,8}{measured.FirstPassage.Mean,12:G4}{measured.MeanStandardError,10:G2}{predicted.FirstPassage.Mean,12:G4}" +
        $"{measured.Probability(Direction.Right),14:F3}{predicted.Probability(Direction.Right),12:F3}");
    var points = plot.AddHistogram(measured, label: $"measured, well at {well:G4}");
    plot.AddDensity(predicted, label: "predicted").Color = points.Color;
}

IEnumerable<string> List(string name) => given[name].SelectMany(text => text.Split(','));
double? Number(string name) => given.Contains(name) ? Parse(given[name].Last()) : null;
static double Parse(string text) => double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
static ColumnKey Column(string text) => int.TryParse(text, out var index) ? index : text;
