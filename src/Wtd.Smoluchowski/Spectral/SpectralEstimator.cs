using Wtd.Problems;
using Wtd.Smoluchowski.Checking;
using Wtd.Smoluchowski.Spectral;

namespace Wtd.Smoluchowski;

/// <summary>Solves the Smoluchowski equation by eigendecomposition, which also gives its rates and modes.</summary>
/// <remarks>
/// It solves in two bases and answers only where they agree. A sum of modes cannot reach the earliest times:
/// <c>SmoluchowskiEstimator</c> does.
/// </remarks>
public sealed class SpectralEstimator : IWaitingTimeEstimator
{
    private const double Growth = 1.35;

    /// <summary>The relative error allowed in every value, from 1e-10 to 0.1; 1e-6 by default.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public double Tolerance { get; init => field = Require.Between(value, 1e-10, 0.1, nameof(Tolerance)); } = 1e-6;

    /// <summary>The number of modes, from 8 to 2500, or <see langword="null"/> to have it chosen.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public int? Modes { get; init => field = value is { } count ? (int)Require.Between(count, 8, Mesh.MaxModes, nameof(Modes)) : null; }

    // Two bases share part of their error where convergence is slow, so they must agree better than the tolerance.
    private double Allowed => Tolerance / 4;

    /// <inheritdoc cref="IWaitingTimeEstimator.Estimate"/>
    public SpectralDistribution Estimate(EscapeProblem problem, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var landscape = new Landscape(problem, Math.Min(1e-11, Tolerance / 100), cancellationToken);

        // A wall that is moved stands elsewhere in every other basis, so that the check sees what moving it does.
        var mesh = new Mesh(new(problem, landscape, margin: 40));
        Mesh[] meshes = [mesh, problem.Left.IsReflecting || problem.Right.IsReflecting ? new(new(problem, landscape, margin: 45)) : mesh];
        var (level, answer) = (0, Solve(0, Modes ?? mesh.LeastModes));
        if (Modes is { } modes)
        {
            return Result(Compare(answer, Solve(1, Grow(Math.Max(modes, meshes[1].LeastModes), 1))));
        }

        (Comparison Comparison, double[] Rates, int Modes)? best = null;
        do
        {
            var check = answer;
            answer = Solve(++level, Grow(check.Rates.Length, 1));
            var next = Compare(answer, check);
            if (best is { } kept && !next.Comparison.Improves(kept.Comparison))
            {
                break;
            }

            best = next;
        }
        while (!best.Value.Comparison.IsComplete && !IsRounding(answer.Laws) && level < 6 && Grow(answer.Rates.Length, 1) <= Mesh.MaxModes);

        return Result(best.Value);

        (Approximation Laws, double[] Rates) Solve(int turn, int size) => ModeSum.Solve(new(meshes[turn % 2], size), Tolerance, cancellationToken);

        (Comparison Comparison, double[] Rates, int Modes) Compare((Approximation Laws, double[] Rates) one, (Approximation Laws, double[] Rates) other) => (
            new(mesh.Reach, one.Laws, other.Laws, Allowed, Invariant($"SpectralEstimator, with {one.Rates.Length} modes and tolerance {Tolerance:G3},")),
            [.. one.Rates.TakeWhile((rate, n) => n < other.Rates.Length && Math.Abs(rate - other.Rates[n]) <= Allowed * rate)],
            one.Rates.Length);

        SpectralDistribution Result((Comparison Comparison, double[] Rates, int Modes) found) =>
            new(problem, found.Comparison.Sound(), found.Rates, found.Modes, steps => new(meshes[steps % 2], Grow(found.Modes, steps)));
    }

    IWaitingTimeDistribution IWaitingTimeEstimator.Estimate(EscapeProblem problem, CancellationToken cancellationToken) =>
        Estimate(problem, cancellationToken);

    // Under a strong drift the terms cancel even in the tail, and more modes do not help.
    private static bool IsRounding(Approximation laws) => !double.IsFinite(laws.Either.DensityLn(CheckedLaw.Horizon / laws.DecayRate));

    private static int Grow(int modes, int steps) => (int)(modes * Math.Pow(Growth, steps));
}
