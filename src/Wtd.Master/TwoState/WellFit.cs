using Wtd.Kramers;

namespace Wtd.Master.TwoState;

/// <summary>The two states and four rates that stand for a well.</summary>
internal readonly record struct WellFit(double LeftPosition, double RightPosition, HopRates WithinWell, HopRates BetweenWells)
{
    // Both in kT.
    private const double WallSlack = 0.01;
    private const double StartSlack = 1.5;

    /// <exception cref="ArgumentException">The problem is not a well between its neighbouring minima.</exception>
    public static WellFit Of(EscapeProblem problem, KramersApproximation approximation)
    {
        var well = new Well(problem);
        var reason =
            WallFault(problem.Process, well, well.Left) ?? WallFault(problem.Process, well, well.Right) ?? StartFault(problem.Start, well);
        if (reason is not null)
        {
            throw new ArgumentException(
                $"The two-state model needs a well between its neighbouring minima, but {reason}. " +
                "Pose the problem with EscapeProblem.FromWell, or use SmoluchowskiEstimator.", nameof(problem));
        }

        var shift = well.Average(x => x - well.Bottom);
        var variance = well.Average(x => Math.Pow(x - well.Bottom - shift, 2));
        var hop = (problem.Process.ConstantDiffusion ?? well.Average(problem.Process.Diffusion)) / (2 * variance);
        var between = new HopRates(Escape(Direction.Left), Escape(Direction.Right));
        return new(well.Bottom + shift - Math.Sqrt(variance), well.Bottom + shift + Math.Sqrt(variance), new(hop, hop), between);

        // Only one state of the two can leave on each side.
        double Escape(Direction direction) =>
            well.Rate(direction, approximation) is var rate && (double.IsNormal(rate) || direction.Choose(well.Left, well.Right).Confines)
                ? 2 * rate
                : throw new ToleranceNotMetException($"Kramers' rate in direction {direction} underflows. Use SmoluchowskiEstimator.");
    }

    private static string? WallFault(DiffusionProcess process, Well well, Flank flank)
    {
        var wall = flank.Wall.Position;
        if (flank.Wall.IsReflecting)
        {
            return flank.Confines ? null : Invariant($"another well lies between the barrier at {flank.Rim:G6} and the reflecting wall");
        }

        if (flank.Barrier is not { } barrier)
        {
            return Invariant($"no barrier lies between the minimum at {well.Bottom:G6} and the wall at {wall:G6}");
        }

        // The potential must stay level from the neighbouring minimum to the wall, and must not fall much further beyond it.
        var (from, to) = process.Potential.Domain;
        var behind = Math.Clamp(wall + (0.01 * (wall - barrier)), from, to);
        var heights = Enumerable.Range(0, 33).Select(i => well.Height(double.Lerp(flank.Foot, wall, i / 32.0))).ToList();
        return heights.Max() - heights.Min() <= WallSlack && !(well.Height(behind) < heights[^1] - WallSlack)
            ? null
            : Invariant($"the wall at {wall:G6} is not at the first minimum behind the barrier at {barrier:G6}");
    }

    private static string? StartFault(StartDistribution start, Well well)
    {
        var height = Enumerable.Range(0, 64).Average(i => well.Height(start.Quantile((i + 0.5) / 64)));
        var spills = start.Quantile(1e-3) < well.Left.Rim || start.Quantile(1 - 1e-3) > well.Right.Rim;
        return spills ? $"the start, {start}, reaches beyond the well"
            : height > StartSlack ? Invariant($"the start, {start}, is {height:G3} kT above the minimum at {well.Bottom:G6}")
            : null;
    }
}
