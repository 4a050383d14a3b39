using Wtd.Numerics;

namespace Wtd.Langevin.Dynamics;

/// <summary>The mean wait from the median start by quadrature. It foretells the cost of a run, and never enters a result.</summary>
internal static class MeanWait
{
    /// <summary>In reduced time; infinite if it overflows.</summary>
    public static double Of(ReducedProblem problem)
    {
        var grid = problem.Grid;
        var start = Math.Clamp(grid.NodeAt(problem.MedianStart), 1, grid.Cells - 1);
        var left = Side(grid, 0, start, grid.Left.IsReflecting);
        var right = Side(grid, grid.Cells, start, grid.Right.IsReflecting);

        // The population that a source at the start sustains, over the current that drains it.
        var ln = LogMath.Add(left.PopulationLn, right.PopulationLn) - LogMath.Add(left.CurrentLn, right.CurrentLn);
        return Math.Exp(ln) * grid.Spacing * grid.Spacing;
    }

    private static (double PopulationLn, double CurrentLn) Side(EnergyGrid grid, int wall, int start, bool reflects)
    {
        double resistance = double.NegativeInfinity, population = double.NegativeInfinity;
        for (int node = wall, inwards = Math.Sign(start - wall); node != start; node += inwards)
        {
            var energy = (grid[node] + grid[node + inwards]) / 2;
            resistance = reflects ? 0 : LogMath.Add(resistance, energy);
            population = LogMath.Add(population, resistance - energy);
        }

        return (population - resistance, reflects ? double.NegativeInfinity : -resistance);
    }
}
