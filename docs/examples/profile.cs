#:project ../../src/Wtd.Data/Wtd.Data.csproj
#:project ../../src/Wtd.Plotting/Wtd.Plotting.csproj
#:project ../../src/Wtd.Smoluchowski/Wtd.Smoluchowski.csproj
#:property PublishAot=false

// From a free-energy profile, and a diffusivity, to the waiting times in each of its wells.
using System.Globalization;
using Wtd;
using Wtd.Data;
using Wtd.Plotting;
using Wtd.Smoluchowski;

if (args is not [var path, var unit, var kelvinText, var diffusionText, .. var rest] || rest.Length > 1)
{
    Console.Error.WriteLine("""
        dotnet run -c Release profile.cs FILE UNIT KELVIN D [FACTOR]
        FILE has positions and free energies in its first two columns. UNIT is kJ/mol, kcal/mol, pNnm or kT.
        D is a number or a file like FILE, and FACTOR turns it into FILE's length² per time. Writes profile.png and escape.png.
        """);
    return 1;
}

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
try
{
    var (kelvin, factor) = (Parse(kelvinText), rest is [var text] ? Parse(text) : 1);
    var kT = unit.ToUpperInvariant() switch
    {
        "KJ/MOL" => ThermalEnergy.KilojoulesPerMole(kelvin),
        "KCAL/MOL" => ThermalEnergy.KilocaloriesPerMole(kelvin),
        "PNNM" => ThermalEnergy.PiconewtonNanometers(kelvin),
        "KT" => 1,
        _ => throw new ArgumentException($"UNIT must be kJ/mol, kcal/mol, pNnm or kT, but is '{unit}'."),
    };
    var energy = Profile.From(ColumnFile.Read(path));
    Console.WriteLine($"{energy}\nkT = {kT:G6} {unit}\n");
    Predict(energy, double.TryParse(diffusionText, NumberStyles.Float, CultureInfo.InvariantCulture, out var constant)
        ? energy.ToProcess(constant * factor, kT)
        : energy.ToProcess(Profile.From(ColumnFile.Read(diffusionText), new() { Period = energy.Period }).Scale(values: factor), kT));
    return 0;
}
catch (Exception error) when (error is ArgumentException or FormatException or IOException or InvalidOperationException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

static void Predict(Profile energy, DiffusionProcess process)
{
    var (from, to, period) = (energy.Positions[0], energy.Positions[^1], energy.Period ?? 0);
    var wells = Wells(process, from - (2 * period), to + (2 * period));
    using var waits = new ScottPlot.Plot();
    Console.WriteLine($"{"start",12}  {"left wall",-26}{"right wall",-26}{"mean wait",12}{"decay rate",12}{"to the right",14}");
    for (var i = 0; i < wells.Count; i++)
    {
        if (period > 0 && (wells[i] < from || wells[i] >= to))
        {
            continue;
        }

        // A well with no neighbour at all is left over the flatter of the profile's two ends.
        var leavesLeft = wells.Count == 1 && wells[i] != from && (wells[i] == to || Steepness(0) < Steepness(energy.Values.Count - 2));
        var left = i > 0 ? wells[i - 1] : leavesLeft ? from : Wall.Reflecting(from);
        var right = i + 1 < wells.Count ? wells[i + 1] : wells.Count == 1 && !leavesLeft ? to : Wall.Reflecting(to);
        var w = new SmoluchowskiEstimator().Estimate(new(process, left, wells[i], right));
        Console.WriteLine(
            $"{wells[i],12:G5}  {left,-26}{right,-26}{w.FirstPassage.Mean,12:G5}{w.DecayRate,12:G5}{w.Probability(Direction.Right),14:G4}");
        waits.AddDensity(w, label: $"from {wells[i]:G4}");
    }

    using var landscape = new ScottPlot.Plot();
    landscape.AddPotential(process.Potential, from, to);
    landscape.SaveAs("profile.png");
    waits.SaveAs("escape.png");
    Console.WriteLine("Wrote profile.png and escape.png.");

    double Steepness(int i) => Math.Abs((energy.Values[i + 1] - energy.Values[i]) / (energy.Positions[i + 1] - energy.Positions[i]));
}

// The minima, ends included, that a barrier of kT parts from every lower one. Shallower ones are noise.
static List<double> Wells(DiffusionProcess process, double from, double to)
{
    var potential = process.Potential;
    double[] turns = [from, .. potential.Minima(from, to).Concat(potential.Maxima(from, to)).Order(), to];
    var heights = turns.Select(x => potential.Energy(x) / process.ThermalEnergy).ToList();
    bool IsHeld(IEnumerable<double> outwards, double floor) =>
        outwards.TakeWhile(height => height < floor + 1).All(height => height >= floor);
    return [.. turns.Where((_, i) =>
        IsHeld(heights.Take(i).Reverse(), heights[i] + 1e-9) && IsHeld(heights.Skip(i + 1), heights[i] - 1e-9))];
}

static double Parse(string number) => double.Parse(number, NumberStyles.Float, CultureInfo.InvariantCulture);
