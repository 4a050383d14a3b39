using Wtd.Numerics;
using Wtd.Potentials;

namespace Wtd.Kramers;

/// <summary>The well in which a problem starts, with its local equilibrium and its rates of escape.</summary>
internal sealed class Well
{
    private readonly DiffusionProcess _process;
    private readonly double _floor;

    /// <exception cref="ArgumentException">Going downhill from the start finds no minimum before a wall.</exception>
    public Well(EscapeProblem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        _process = problem.Process;
        var extrema = Extrema.Find(_process.Potential, problem.Left.Position, problem.Right.Position);
        var start = problem.Start.Quantile(0.5);
        if (Extrema.MinimumBelow(extrema, start) is not { } bottom)
        {
            throw new ArgumentException(
                Invariant($"The start at {start} is in no well: going downhill from there finds no minimum before a wall. " +
                    $"SmoluchowskiEstimator needs none."), nameof(problem));
        }

        Bottom = extrema[bottom].Position;
        _floor = _process.ReducedEnergy(Bottom);
        Left = new(problem.Left, At(bottom - 1), At(bottom - 2));
        Right = new(problem.Right, At(bottom + 1), At(bottom + 2));
        Population = Integrate(x => Math.Exp(-Height(x)), Left.Rim, Right.Rim);

        double? At(int index) => index >= 0 && index < extrema.Count ? extrema[index].Position : null;
    }

    public double Bottom { get; }

    public Flank Left { get; }

    public Flank Right { get; }

    private double Population { get; }

    /// <summary>The energy above the bottom, in kT.</summary>
    public double Height(double x) => _process.ReducedEnergy(x) - _floor;

    /// <summary>The mean of a function in local equilibrium.</summary>
    public double Average(Func<double, double> function) =>
        Integrate(x => function(x) * Math.Exp(-Height(x)), Left.Rim, Right.Rim) / Population;

    public double Rate(Direction direction, KramersApproximation approximation)
    {
        var flank = direction.Choose(Left, Right);
        if (!Enum.IsDefined(approximation))
        {
            throw Require.OutOfRange(nameof(approximation), (int)approximation, "Integral, Gaussian or FourthOrder");
        }

        if (flank.Confines)
        {
            return 0;
        }

        var top = Height(flank.Rim);
        var (from, to) = (Math.Min(Bottom, flank.Foot), Math.Max(Bottom, flank.Foot));
        var integrals = approximation == KramersApproximation.Integral
            ? Population * Integrate(x => Math.Exp(Height(x) - top) / _process.Diffusion(x), from, to)
            : Expanded(flank, from, to, approximation == KramersApproximation.FourthOrder);
        return Math.Exp(-top - Math.Log(integrals));
    }

    private double Expanded(Flank flank, double from, double to, bool corrected)
    {
        var barrier = flank.Barrier ?? throw new ArgumentException(Invariant(
            $"There is no maximum between the well at {Bottom} and the wall at {flank.Wall.Position} to expand about. " +
            $"Use KramersApproximation.Integral."));
        var well = PeakIntegral.About(Bottom, Height, _ => 1, Left.Rim, Right.Rim, corrected);
        var pass = PeakIntegral.About(barrier, x => -Height(x), x => 1 / _process.Diffusion(x), from, to, corrected);
        var factor = 1 - well.Correction - pass.Correction;
        return factor > 0 ? well.Gaussian * pass.Gaussian / factor : throw new ArgumentException(Invariant(
            $"The barrier at {barrier} is {Height(barrier):G3} kT high, too low for the fourth-order rate to be positive. " +
            $"Use KramersApproximation.Integral."));
    }

    private double Integrate(Func<double, double> function, double from, double to)
    {
        // The rounding of a large energy is noise in its exponential.
        var noise = 1e-15 * Math.Max(Math.Abs(_floor), Math.Abs(_process.ReducedEnergy(from)));
        var knots = _process.Potential.Knots(from, to).Concat([Left.Rim, Bottom, Right.Rim]).Order();
        return ChebyshevFitter.Fit(function, "The Boltzmann factor", from, to, 1e-13 + Math.Min(noise, 1e-8), knots).Integral();
    }
}
