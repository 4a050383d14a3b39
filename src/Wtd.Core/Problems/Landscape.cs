using Wtd.Numerics;

namespace Wtd.Problems;

/// <summary>A process between two positions, checked and resolved into polynomials: what every route starts from.</summary>
internal sealed class Landscape
{
    /// <summary>The most that the potential may rise and fall in all, in kT. The work of every route grows with it.</summary>
    public const double MaxVariation = 1e5;

    /// <summary>Resolves U and D to about <paramref name="tolerance"/>: absolute in U, relative in D.</summary>
    /// <exception cref="ArgumentException">U or D is not finite, D is not positive, or the landscape is too high or too rough.</exception>
    public Landscape(DiffusionProcess process, double from, double to, double tolerance, CancellationToken cancellationToken = default)
    {
        var energy = new ChebyshevFitter(process.ReducedEnergy, "The potential", from, to);
        CheckVariation(energy.Highest - energy.Lowest, from, to);
        Energy = energy.Fit(tolerance, process.Potential.Knots(from, to), cancellationToken);
        (LowestEnergy, HighestEnergy) = (energy.Lowest, energy.Highest);
        var (variation, previous) = (0.0, Energy[from]);
        foreach (var (x, value) in Energy.Sample(8))
        {
            (variation, previous) = (variation + Math.Abs(value - previous), value);
            CheckVariation(variation, from, x);
        }

        if (process.ConstantDiffusion is { } constant)
        {
            (Diffusion, LeastDiffusion, GreatestDiffusion) = (PiecewiseChebyshev.Constant(constant, from, to), constant, constant);
            return;
        }

        var diffusion = new ChebyshevFitter(process.Diffusion, "The diffusion coefficient", from, to);
        Diffusion = diffusion.Fit(tolerance * diffusion.Lowest, [], cancellationToken);
        (LeastDiffusion, GreatestDiffusion) = (diffusion.Lowest, diffusion.Highest);
    }

    /// <inheritdoc cref="Landscape(DiffusionProcess, double, double, double, CancellationToken)"/>
    public Landscape(EscapeProblem problem, double tolerance, CancellationToken cancellationToken = default)
        : this(problem.Process, problem.Left.Position, problem.Right.Position, tolerance, cancellationToken)
    {
    }

    /// <summary>U(x) = u/kT, with x in the user's units.</summary>
    public PiecewiseChebyshev Energy { get; }

    /// <summary>D(x), in the user's units.</summary>
    public PiecewiseChebyshev Diffusion { get; }

    public double LowestEnergy { get; }

    public double HighestEnergy { get; }

    public double LeastDiffusion { get; }

    public double GreatestDiffusion { get; }

    private static void CheckVariation(double variation, double from, double to)
    {
        if (!(variation <= MaxVariation))
        {
            throw new ArgumentException(Invariant(
                $"The potential rises and falls by {variation:G3} kT or more from x = {from} to {to}, beyond the limit of " +
                $"{MaxVariation} kT. Check that u and kT share a unit and that u has no pole, or move the walls closer."));
        }
    }
}
