#:project ../../src/Wtd.Langevin/Wtd.Langevin.csproj
#:project ../../src/Wtd.Master/Wtd.Master.csproj
#:project ../../src/Wtd.Plotting/Wtd.Plotting.csproj
#:project ../../src/Wtd.Smoluchowski/Wtd.Smoluchowski.csproj
#:property PublishAot=false

// Table I and every figure of Gernert, Emary and Klapp (arXiv:1407.1675), with a = D = kT = 1.
// Usage: dotnet run -c Release paper.cs [folder for the pictures]
using System.Diagnostics;
using System.Globalization;
using ScottPlot;
using Wtd;
using Wtd.Langevin;
using Wtd.Master;
using Wtd.Plotting;
using Wtd.Smoluchowski;
using static Wtd.Direction;
using Generate = MathNet.Numerics.Generate;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var clock = Stopwatch.StartNew();
var folder = Directory.CreateDirectory(args.FirstOrDefault() ?? "paper-figures").FullName;
var (blue, orange, green) = (Color.FromHex("#0072B2"), Color.FromHex("#D55E00"), Color.FromHex("#009E73"));
var (solver, byMinima) = (new SmoluchowskiEstimator(), new MinimumBasedJumps([0], period: 1));
var bar = new ProgressBar();
List<string> findings = [];

(string Name, double Weight, Action Run)[] stages =
[
    ("Table I", 1, TableOne),
    ("trajectories", 7, Trajectories),
    ("jump definitions", 7, JumpDefinitions),
    ("three routes", 5, ThreeRoutes),
    ("jump durations", 5, JumpDurations),
    ("long and short jumps", 1, LongAndShortJumps),
    ("driven system", 5, DrivenSystem),
];
foreach (var (name, weight, run) in stages)
{
    bar.Begin(name, weight / stages.Sum(stage => stage.Weight));
    run();
}

bar.End();
findings.ForEach(Console.WriteLine);
Console.WriteLine($"Pictures in {folder}");
Console.WriteLine($"{clock.Elapsed.TotalSeconds:F0} s, with {Environment.CpuUsage.TotalTime.TotalSeconds:F0} s of CPU time");

void TableOne()
{
    findings.Add("Table I, in units of 1/τ: u₀/kT, global maximum, Kramers' rate, decay constant");
    foreach (var depth in new[] { 5, 15 })
    {
        var w = solver.Estimate(Well(depth));
        findings.Add($"{depth,4} {Peak(w, Right),14:0.000000e+0} {KramersRate.Of(Well(depth), Right),14:0.000000e+0} " +
            $"{w.DecayRate,14:0.000000e+0}");
    }
}

void Trajectories()
{
    var (panels, rescaled) = (Panels(4), Panels(1));
    foreach (var (depth, ink, whole) in new[] { (15, orange, panels[1]), (5, blue, panels[0]) })
    {
        var rate = KramersRate.Of(Well(depth), Right, KramersApproximation.Gaussian);
        var (outline, close, jump) = Watch(depth, duration: (depth == 5 ? 5 : 0.5) / rate);
        var middle = (jump.Start + jump.End) / 2;
        whole.AddTrajectory(outline).Color = ink;
        Label(whole, $"u₀ = {depth} kT", "t / τ", "x / a");
        panels[2].AddTrajectory(close.Select(p => Aligned(p, 1)), label: $"u₀ = {depth} kT").Color = ink;
        panels[3].AddPotential(new WashboardPotential(depth), -0.5, 1.5).Color = ink;
        var around = outline.Where(p => Math.Abs(p.Time - middle) < 0.04 / rate).Union(close).OrderBy(p => p.Time);
        rescaled[0].AddTrajectory(around.Select(p => Aligned(p, rate)), label: $"u₀ = {depth} kT").Color = ink;

        TrajectoryPoint Aligned(TrajectoryPoint p, double unit) =>
            new((p.Time - middle) * unit, (p.Position - jump.From) / (jump.To - jump.From));
    }

    Label(panels[2], "One jump of each", "time from the jump / τ", "distance travelled / a", Alignment.UpperLeft);
    Label(panels[3], "The potentials", "x / a", "u / kT");
    Label(rescaled[0], "The same jumps, rescaled", "time from the jump × Kramers' rate", "distance travelled / a", Alignment.UpperLeft);
    rescaled[0].Axes.SetLimitsX(-0.04, 0.04);
    Save("trajectories", panels);
    Save("trajectories-rescaled", rescaled);
}

// A path in outline, and every step around its first jump. A deep well takes 1e8 steps, so not all are kept.
(List<TrajectoryPoint> Outline, List<TrajectoryPoint> Close, Jump First) Watch(double depth, double duration)
{
    const double Step = 4e-4, Margin = 0.25;
    var stride = Math.Max(1, (long)(duration / Step / 50_000));
    for (var seed = 1; ; seed++)
    {
        var (detector, first, steps) = (byMinima.CreateDetector(), (Jump?)null, 0L);
        var (outline, close) = (new List<TrajectoryPoint>(), new Queue<TrajectoryPoint>());
        foreach (var point in new BrownianEstimator { Seed = seed, TimeStep = Step }.Trajectory(Well(depth).Process, 0, duration))
        {
            first ??= detector.Observe(point);
            if (first is not { } jump || point.Time < ((jump.Start + jump.End) / 2) + Margin)
            {
                close.Enqueue(point);
                _ = close.Count > 2 * Margin / Step && close.TryDequeue(out _);
            }

            if (steps++ % stride == 0)
            {
                outline.Add(point);
                bar.Report(new(depth == 5 ? 0 : point.Time / duration));
            }
        }

        if (first is { } found)
        {
            return (outline, [.. close], found);
        }
    }
}

void JumpDefinitions()
{
    const double Duration = 60_000;
    var byMaxima = new MaximumBasedJumps([0.5], deadTime: 1, period: 1);
    var (_, close, jump) = Watch(5, duration: 50);
    var (sketch, crossing) = (Panels(1), byMaxima.FindJumps(close).First());
    sketch[0].AddTrajectory(close).Color = Colors.Gray;
    var during = sketch[0].AddTrajectory(close.Where(p => p.Time >= jump.Start && p.Time <= jump.End), label: "minimum-based jump");
    (during.Color, during.LineWidth) = (blue, 3);
    sketch[0].Add.VerticalLine(crossing.End, 3, orange, LinePattern.DenselyDashed).LegendText = "maximum-based jump";
    foreach (var level in new[] { jump.From, (jump.From + jump.To) / 2, jump.To })
    {
        sketch[0].Add.HorizontalLine(level, 1, Colors.Black, LinePattern.Dotted);
    }

    Label(sketch[0], "Two definitions of a jump, u₀ = 5 kT", "t / τ", "x / a",
        jump.Direction == Right ? Alignment.UpperLeft : Alignment.UpperRight);
    Save("jump-definitions", sketch);

    var (minima, maxima) = (new JumpRecorder(byMinima), new JumpRecorder(byMaxima));
    var steps = 0L;
    foreach (var (time, x) in new BrownianEstimator { Seed = 2, TimeStep = 1e-3 }.Trajectory(Well(5).Process, 0, Duration))
    {
        minima.Add(time, x);
        maxima.Add(time, x);
        if (++steps % 100_000 == 0)
        {
            bar.Report(new(time / Duration));
        }
    }

    var (waits, exact) = (Panels(1), solver.Estimate(Well(5)));
    waits[0].AddDensity(exact, Right, "Smoluchowski", AxisScale.LogTime, (0.02, 50)).Color = Colors.Black;
    waits[0].AddHistogram(minima.Waits().Histogram(Right, Times(0.025, 40, 17)), "minimum-based", color: blue);
    waits[0].AddHistogram(maxima.Waits().Histogram(Right, Times(1, 40, 13)), "maximum-based", color: orange);
    waits[0].Add.VerticalLine(Math.Log10(1), 2, orange, LinePattern.DenselyDashed).LegendText = "dead time";
    Label(waits[0], "Waits under the two definitions, u₀ = 5 kT", "t / τ", "w(t) τ", Alignment.UpperLeft);
    Save("jump-definitions-waits", waits);
    findings.Add($"Share of waits from 1 to 5 τ: {Share(minima.Waits()):F2} of {minima.Jumps.Count} minimum-based, " +
        $"{Share(maxima.Waits()):F2} of {maxima.Jumps.Count} maximum-based, {Share(exact):F2} exact");

    static double Share(IWaitingTimeDistribution w) => w.Survival(1) - w.Survival(5);
}

void ThreeRoutes()
{
    var tails = Panels(2);
    foreach (var (depth, tail) in new[] { (5, tails[0]), (15, tails[1]) })
    {
        var (problem, whole) = (Well(depth), Panels(1));
        var (exact, model) = (solver.Estimate(problem), TwoStateModel.FromProcess(problem.Process).After(Right));
        var (duration, end) = (solver.JumpDuration(problem.Process, 0, 1), 8 / exact.DecayRate);
        var simulated = Simulate(problem, direct: depth == 5);
        Draw(whole[0], AxisScale.LogTime, 3e-4, Times(depth == 5 ? 0.02 : 0.015, end, 30));
        Draw(tail, AxisScale.LogValue, end / 100, Generate.LinearSpaced(17, end / 100, end));

        var (times, scale) = (Times(5e-3, 0.3, 200), 0.7 * Peak(exact, Right) / duration.Density(duration.Mode));
        var curve = Array.ConvertAll(times, t => new Coordinates(Math.Log10(t), scale * duration.Density(t)));
        var dotted = whole[0].Add.ScatterLine(curve, orange);
        (dotted.LineWidth, dotted.LinePattern, dotted.LegendText) = (2.5f, LinePattern.Dotted, "jump duration (scaled)");
        whole[0].Axes.SetLimits(Math.Log10(3e-4), Math.Log10(end), -0.04 * Peak(exact, Right), 1.5 * Peak(exact, Right));
        Label(whole[0], $"Three routes, u₀ = {depth} kT", "t / τ", "w(t) τ", Alignment.UpperRight);
        Label(tail, $"The tail, u₀ = {depth} kT", "t / τ", "w(t) τ", Alignment.UpperRight);
        Save($"routes-{depth}", whole);

        var steepest = Times(5e-3, 0.2, 2000).MaxBy(t => exact.Density(Right, 1.001 * t) - exact.Density(Right, t));
        var modelSteepest = Times(1e-4, 0.2, 2000).MaxBy(t => model.Density(Right, 1.001 * t) - model.Density(Right, t));
        findings.Add($"u₀ = {depth}: the density rises fastest in ln t at {steepest:G3}; jump durations peak at {duration.Mode:G3} " +
            $"(mean {duration.Mean:G3}, deviation {duration.StdDev:G3}). The model rises fastest in ln t at {modelSteepest:G3}; " +
            $"1/(2π²u₀) = {1 / (2 * Math.PI * Math.PI * depth):G3}.");
        findings.Add($"u₀ = {depth}: {Comparison(exact, model, simulated)}");

        void Draw(Plot plot, AxisScale axes, double from, double[] marks)
        {
            plot.AddDensity(exact, Right, "Smoluchowski", axes, (from, end)).Color = Colors.Black;
            var line = plot.AddDensity(model, Right, "master equation", axes, (from, end));
            (line.Color, line.LinePattern) = (green, LinePattern.DenselyDashed);
            plot.AddHistogram(Points(simulated, Right, marks), depth == 5 ? "Brownian dynamics" : "rare-event dynamics", color: blue);
        }
    }

    Save("tails", tails);
}

void JumpDurations()
{
    var panels = Panels(2);
    foreach (var (depth, ink) in new[] { (5, blue), (15, orange) })
    {
        var (process, rate) = (Well(depth).Process, KramersRate.Of(Well(depth), Right, KramersApproximation.Gaussian));
        var (exact, limit) = (solver.JumpDuration(process, 0, 1, offset: 0.01), solver.JumpDuration(process, 0, 1));
        var simulated = Simulate(new(process, left: 0, start: 0.01, right: 1), direct: false);
        var points = Points(simulated, Right, Generate.LinearSpaced(20, 0.35 * exact.Mean, 2.4 * exact.Mean))
            .Select(bin => Scaled(bin, 1 / simulated.Probability(Right)));
        panels[0].AddDensity(exact, $"u₀ = {depth} kT", AxisScale.Linear, (0, 0.17)).Color = ink;
        panels[0].AddHistogram(points, color: ink);
        var slowed = new DiffusionProcess(process.Potential, diffusion: 1 / rate);
        panels[1].AddDensity(solver.JumpDuration(slowed, 0, 1, offset: 0.01), $"u₀ = {depth} kT", AxisScale.LogLog).Color = ink;
        findings.Add($"u₀ = {depth}: mean jump duration {exact.Mean:G5} from ε = 0.01, {limit.Mean:G5} as ε → 0, " +
            $"{simulated.Given(Right).Mean:G4} simulated");
    }

    Label(panels[0], "Jump durations: solver and simulation", "duration / τ", "density × τ", Alignment.UpperRight);
    Label(panels[1], "The same, rescaled", "duration × Kramers' rate", "density / Kramers' rate", Alignment.UpperRight);
    Save("jump-durations", panels);

    static HistogramBin Scaled(HistogramBin bin, double factor) =>
        bin with { Density = factor * bin.Density, Lower = factor * bin.Lower, Upper = factor * bin.Upper };
}

void LongAndShortJumps()
{
    var panels = Panels(4);
    foreach (var (depth, waits, positions) in new[] { (5, panels[0], panels[1]), (15, panels[2], panels[3]) })
    {
        var (process, centred) = (Well(depth).Process, solver.Estimate(Well(depth)));
        var model = TwoStateModel.FromProcess(process);
        var (left, right, times) = (model.RightPosition - 1, model.LeftPosition + 1, (4e-3, depth == 5 ? 40 : 3e5));
        foreach (var (name, start, ink) in new[] { ("long", model.LeftPosition, blue), ("short", model.RightPosition, orange) })
        {
            var w = solver.Estimate(new(process, left, start, right));
            waits.AddDensity(w, Right, $"{name} jump", AxisScale.LogTime, times).Color = ink;
            var profile = Generate.LinearSpaced(300, left + 1e-3, right - 1e-3)
                .Select(x => new Coordinates(x, Math.Log10(w.PositionDensity(x, 0.02))));
            positions.Add.ScatterLine(profile.ToArray(), ink).LineWidth = 2.5f;
            findings.Add($"u₀ = {depth}, {name} jump from x = {start:F4}, relative to the jump between minima: peak " +
                $"{Peak(w, Right) / Peak(centred, Right):F4}, density at t = 0.5 {w.Density(Right, 0.5) / centred.Density(Right, 0.5):F5}");
        }

        var reference = waits.AddDensity(centred, Right, "between minima", times: times);
        (reference.Color, reference.LinePattern) = (Colors.Black, LinePattern.Dotted);
        Label(waits, $"Long and short jumps, u₀ = {depth} kT", "t / τ", "w(t) τ",
            depth == 5 ? Alignment.UpperRight : Alignment.LowerCenter);
        Label(positions, "Their positions at t = 0.02 τ", "x / a", "log₁₀ [p(x, t) a]");
    }

    Save("long-and-short", panels);
}

void DrivenSystem()
{
    var panels = Panels(2);
    foreach (var (tilt, ink) in new[] { (0.2, blue), (0.6, orange) })
    {
        var problem = Well(15, tilt);
        var (exact, model) = (solver.Estimate(problem), TwoStateModel.FromProcess(problem.Process));
        var (simulated, end) = (Simulate(problem, direct: false), 10 / exact.DecayRate);
        foreach (var (direction, plot) in new[] { (Right, panels[0]), (Left, panels[1]) })
        {
            var name = direction == Right ? $"{100 * tilt}% of critical" : null;
            plot.AddDensity(exact, direction, name, AxisScale.LogLog, (8e-3, end)).Color = ink;
            var line = plot.AddDensity(model.After(direction), direction, times: (1e-3, end));
            (line.Color, line.LinePattern) = (ink, LinePattern.DenselyDashed);
            plot.AddHistogram(Points(simulated, direction, Times(0.012, 0.8 * end, 18)), color: ink);
        }

        findings.Add($"F = {tilt} F_c: peaks {Peak(exact, Right):G4} right and {Peak(exact, Left):G4} left, mean wait " +
            $"{exact.FirstPassage.Mean:G4}, P(left) {exact.Probability(Left):G4} ({simulated.Probability(Left):G3} simulated); " +
            Comparison(exact, model.After(Right), simulated));
    }

    panels[1].Legend.ManualItems.AddRange(
    [
        new() { LabelText = "Smoluchowski", LineColor = Colors.Black, LineWidth = 2.5f },
        new() { LabelText = "master equation", LineColor = Colors.Black, LineWidth = 2.5f, LinePattern = LinePattern.DenselyDashed },
        new() { LabelText = "rare-event dynamics", MarkerShape = MarkerShape.FilledCircle, MarkerSize = 8, MarkerFillColor = Colors.Black },
    ]);
    panels[1].Axes.SetLimitsY(-21.5, -6.5);
    Label(panels[0], "With the force, u₀ = 15 kT", "t / τ", "w⁺(t) τ", Alignment.UpperRight);
    Label(panels[1], "Against the force", "t / τ", "w⁻(t) τ", Alignment.LowerRight);
    Save("driven", panels);
}

IWaitingTimeDistribution Simulate(EscapeProblem problem, bool direct) => direct
    ? new BrownianEstimator { Jumps = 200_000, Seed = 1, Progress = bar }.Estimate(problem)
    : new RareEventEstimator { Seed = 1, Progress = bar }.Estimate(problem);

// Simulated densities with 95% intervals: in bins between the times, or at the times.
static IEnumerable<HistogramBin> Points(IWaitingTimeDistribution simulated, Direction direction, double[] times) =>
    simulated is RareEventDistribution rare
        ? times.Select(t => (t, w: rare.Density(direction, t), error: 1.96 * rare.DensityStandardError(direction, t)))
            .Where(p => p.error < p.w).Select(p => new HistogramBin(p.t, p.t, 0, p.w, p.w - p.error, p.w + p.error))
        : ((EmpiricalDistribution)simulated).Histogram(direction, times);

static string Comparison(IWaitingTimeDistribution exact, IWaitingTimeDistribution model, IWaitingTimeDistribution simulated)
{
    var rate = exact.DecayRate;
    var error = (simulated as RareEventDistribution)?.MeanStandardError ?? ((EmpiricalDistribution)simulated).MeanStandardError;
    return $"model/solver {model.Density(Right, 0.2) / exact.Density(Right, 0.2):F4} at t = 0.2 and " +
        $"{model.Density(Right, 1 / rate) / exact.Density(Right, 1 / rate):F4} at 1/λ; simulated/exact mean wait " +
        $"{simulated.FirstPassage.Mean / exact.FirstPassage.Mean:F4} ± {error / exact.FirstPassage.Mean:F4}";
}

static EscapeProblem Well(double depth, double shareOfCriticalTilt = 0) =>
    EscapeProblem.FromWell(new(new WashboardPotential(depth, shareOfCriticalTilt * Math.PI * depth)), near: 0);

static double Peak(IWaitingTimeDistribution w, Direction direction) => w.Density(direction, w.Given(direction).Mode);

static double[] Times(double from, double to, int count) => Generate.LogSpaced(count, Math.Log10(from), Math.Log10(to));

static Plot[] Panels(int count) => [.. Enumerable.Range(0, count).Select(_ => new Plot())];

static void Label(Plot plot, string title, string x, string y, Alignment legend = Alignment.UpperRight)
{
    plot.Title(title, 20);
    foreach (var axis in new IAxis[] { plot.Axes.Bottom, plot.Axes.Left })
    {
        (axis.TickLabelStyle.FontSize, axis.Label.FontSize, axis.Label.Bold) = (16, 20, false);
    }

    (plot.Axes.Bottom.Label.Text, plot.Axes.Left.Label.Text, plot.Legend.Alignment) = (x, y, legend);
}

void Save(string name, Plot[] panels)
{
    var sheet = new Multiplot();
    sheet.Reset(panels[0]);
    Array.ForEach(panels[1..], sheet.AddPlot);
    var (rows, columns) = ((panels.Length + 1) / 2, Math.Min(panels.Length, 2));
    sheet.Layout = new ScottPlot.MultiplotLayouts.Grid(rows, columns);
    sheet.SavePng(Path.Combine(folder, $"paper-{name}.png"), columns == 1 ? 800 : 1200, rows == 1 ? 500 : 800);
    Array.ForEach(panels, panel => panel.Dispose());
}

/// <summary>One line on the terminal, or one line per stage in a log.</summary>
internal sealed class ProgressBar : IProgress<ProgressReport>
{
    private const int Width = 40;

    private (string Name, double Start, double Share) _stage = ("", 0, 0);
    private int _shown = -1;

    public void Begin(string name, double share)
    {
        _stage = (name, _stage.Start + _stage.Share, share);
        Show((int)Math.Round(100 * _stage.Start));
    }

    public void Report(ProgressReport value)
    {
        var percent = (int)(100 * (_stage.Start + (_stage.Share * value.Fraction)));
        if (percent > _shown && !Console.IsErrorRedirected)
        {
            Show(percent);
        }
    }

    public void End()
    {
        Begin("done", 0);
        Console.Error.WriteLine();
    }

    private void Show(int percent)
    {
        _shown = percent;
        var line = $"[{new string('#', percent * Width / 100),-Width}] {percent,3}% {_stage.Name,-24}";
        Console.Error.Write(line + (Console.IsErrorRedirected ? '\n' : '\r'));
    }
}
