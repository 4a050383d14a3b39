using System.Diagnostics;
using Wtd.Langevin.Dynamics;

namespace Wtd.Langevin.Runs;

/// <summary>Foretells a run's length from the mean wait and the measured speed, so it need not see a single wait end.</summary>
internal sealed class Forecast(ReducedProblem problem, RunRecipe recipe)
{
    private static readonly TimeSpan Long = TimeSpan.FromHours(12);

    private readonly double _meanWait = SteadyFlow.From(problem.Grid, problem.MedianStart).MeanWait * problem.Coordinates.TimeUnit;
    private readonly Stopwatch _watch = Stopwatch.StartNew();
    private long _steps;

    /// <summary>The report after a round of <paramref name="steps"/>.</summary>
    public ProgressReport After(long steps, int unfinished, int total)
    {
        _steps += steps;
        var needed = unfinished == 0 ? 0 : unfinished * (1 + (Math.Min(_meanWait, recipe.TimeLimit) / recipe.TimeStep));
        var seconds = needed / Math.Max(_steps, 1) * _watch.Elapsed.TotalSeconds;
        var remaining = seconds < TimeSpan.MaxValue.TotalSeconds / 2 ? TimeSpan.FromSeconds(seconds) : TimeSpan.MaxValue;
        var advice = remaining < Long ? null : Invariant(
            $"This run needs about {needed:G2} more steps, or {seconds / TimeSpan.SecondsPerDay:G3} days. RareEventEstimator " +
            $"simulates deep wells in seconds; or set a TimeLimit, ask for fewer Jumps, or split the run into shards.");
        return new(1 - ((double)unfinished / total), remaining, advice);
    }
}
