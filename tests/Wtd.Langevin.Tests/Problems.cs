namespace Wtd.Langevin.Tests;

/// <summary>Problems whose waits are short enough to simulate by the hundred thousand.</summary>
internal static class Problems
{
    public static EscapeProblem Free { get; } = Between(Potential.Polynomial(0));

    public static EscapeProblem Harmonic { get; } = Between(Potential.Polynomial(0, 0, 4));

    public static EscapeProblem Tilted { get; } = EscapeProblem.FromWell(new(new WashboardPotential(3, 2)), 0);

    public static EscapeProblem Uneven { get; } = new(
        new(Potential.FromFunction(x => 1.5 * Math.Pow((x * x) - 1, 2)), x => 1 + (0.45 * x)),
        Wall.Reflecting(-1.4), StartDistribution.FromDensity(x => 2 + x, -1.4, 0), 1);

    public static EscapeProblem Between(IPotential potential, double start = 0) => new(new(potential), -1, start, 1);
}
