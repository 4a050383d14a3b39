using Wtd.Smoluchowski.Arithmetic;
using Wtd.Smoluchowski.Transfer;

namespace Wtd.Smoluchowski.Paths;

/// <summary>
/// The paths from wall to wall that never return, normalised. Their time is a sum of exponential ones, so no split is needed.
/// </summary>
internal sealed class TransitionPaths(Mesh mesh, double decayRate) : PathClass(mesh, 0, mesh.Count, decayRate)
{
    private readonly WideComplex _atRest = Across(mesh, new(default));

    /// <inheritdoc/>
    public override double Distance { get; } = mesh.Distance(0, mesh.Count);

    public override WideComplex Transform(in LaplaceNodes s) => _atRest / Across(Mesh, s);

    protected override PathClass[] Split() => [];

    private static WideComplex Across(Mesh mesh, in LaplaceNodes s)
    {
        var sweep = mesh.Solve(s, 0, mesh.Count);
        return WideComplex.Of(sweep.Value, sweep.Scale);
    }
}
