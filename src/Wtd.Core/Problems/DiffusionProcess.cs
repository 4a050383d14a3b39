namespace Wtd;

/// <summary>Overdamped motion in a potential: ∂p/∂t = ∂ₓ[D e^(−u/kT) ∂ₓ(e^(u/kT) p)], in any consistent units.</summary>
public sealed class DiffusionProcess
{
    private readonly Func<double, double>? _diffusion;

    /// <summary>A process with a constant diffusion coefficient.</summary>
    /// <param name="potential">The energy landscape.</param>
    /// <param name="diffusion">D, in length² per time.</param>
    /// <param name="thermalEnergy">kT, in the potential's unit of energy.</param>
    /// <exception cref="ArgumentException">The potential is null, or D or kT is not positive and finite.</exception>
    public DiffusionProcess(IPotential potential, double diffusion = 1, double thermalEnergy = 1)
    {
        ArgumentNullException.ThrowIfNull(potential);
        (Potential, ConstantDiffusion, ThermalEnergy) = (potential, Require.Positive(diffusion), Require.Positive(thermalEnergy));
    }

    /// <summary>A process whose diffusion coefficient depends on position. Its equilibrium is still Boltzmann's.</summary>
    /// <param name="potential">The energy landscape.</param>
    /// <param name="diffusion">D(x), in length² per time: thread-safe, and positive wherever the particle can go.</param>
    /// <param name="thermalEnergy">kT, in the potential's unit of energy.</param>
    /// <exception cref="ArgumentException">An argument is null, or kT is not positive and finite.</exception>
    public DiffusionProcess(IPotential potential, Func<double, double> diffusion, double thermalEnergy = 1)
        : this(potential, 1, thermalEnergy)
    {
        ArgumentNullException.ThrowIfNull(diffusion);
        (_diffusion, ConstantDiffusion) = (diffusion, null);
    }

    /// <summary>The energy landscape.</summary>
    public IPotential Potential { get; }

    /// <summary>kT, in the potential's unit of energy.</summary>
    public double ThermalEnergy { get; }

    /// <summary>D if it was given as a number.</summary>
    internal double? ConstantDiffusion { get; }

    /// <summary>The diffusion coefficient D(x), in length² per time.</summary>
    /// <param name="x">The position, in units of length.</param>
    /// <exception cref="ArgumentException">The given function is not positive and finite there.</exception>
    public double Diffusion(double x) =>
        (ConstantDiffusion ?? _diffusion!(x)) is var value && value > 0 && double.IsFinite(value)
            ? value
            : throw new ArgumentException(Invariant($"The diffusion coefficient must be positive and finite, but is {value} at x = {x}."));

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{Potential}, {(ConstantDiffusion is { } d ? Invariant($"D = {d:G6}") : "varying D")}, kT = {ThermalEnergy:G6}");

    /// <summary>U = u/kT.</summary>
    internal double ReducedEnergy(double x) => Potential.Energy(x) / ThermalEnergy;
}
