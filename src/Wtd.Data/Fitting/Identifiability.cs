using MathNet.Numerics.LinearAlgebra;

namespace Wtd.Data.Fitting;

/// <summary>Finds parameters that can change, alone or together, without changing the probability of any wait.</summary>
/// <remarks>On a curved ridge the Hessian can look regular, but the waits' own gradients are still linearly dependent.</remarks>
internal static class Identifiability
{
    private const double LeastIndependence = 1e-8;

    public static IReadOnlyList<string> Undetermined(Likelihood likelihood, Quadratic expansion, bool[] atBound)
    {
        var (z, hessian) = (expansion.Point, expansion.Hessian);
        var (names, scores) = (new List<string>(), new List<Vector<double>>());
        for (var i = 0; i < z.Count; i++)
        {
            var arm = Vector<double>.Build.Dense(z.Count);
            arm[i] = Math.Min(0.02 / Math.Sqrt(hessian[i, i]), likelihood.Coordinates[i].IsBounded ? 0.01 : double.MaxValue);
            if (!atBound[i] && likelihood.TryTerms(z + arm) is { } ahead && likelihood.TryTerms(z - arm) is { } behind)
            {
                var score = Vector<double>.Build.Dense(ahead) - Vector<double>.Build.Dense(behind);
                names.Add(likelihood.Coordinates[i].Name);
                scores.Add(score.InfinityNorm() > 1e-9 ? score.Normalize(2) : score * 0);
            }
        }

        if (scores.Count == 0)
        {
            return [];
        }

        var eigen = Matrix<double>.Build.Dense(scores.Count, scores.Count, (i, j) => scores[i] * scores[j]).Evd(Symmetricity.Symmetric);
        var flat = Enumerable.Range(0, scores.Count).Where(k => eigen.D[k, k] < LeastIndependence).ToList();
        return [.. names.Where((_, i) => flat.Exists(k => Math.Abs(eigen.EigenVectors[i, k]) > 0.01))];
    }
}
