using MathNet.Numerics.LinearAlgebra;

namespace Wtd.Data.Fitting;

/// <summary>The likelihood of the waits as a function of the search coordinates, the last of which may be a delay.</summary>
internal sealed class Likelihood(
    Wait[] waits, Func<IReadOnlyList<double>, EscapeProblem> model, IWaitingTimeEstimator estimator,
    Coordinate[] coordinates, bool hasDelay, CancellationToken cancellationToken)
{
    private const int WaitsPerCancellationCheck = 64;

    public Coordinate[] Coordinates => coordinates;

    /// <summary>Why the model last had no answer.</summary>
    public Exception? LastRefusal { get; private set; }

    public double[] Values(Vector<double> z) => [.. coordinates.Select((coordinate, i) => coordinate.Value(z[i]))];

    public string Describe(Vector<double> z) =>
        string.Join(", ", Values(z).Select((value, i) => Invariant($"{coordinates[i].Name} = {value:G6}")));

    public (EscapeProblem Problem, IWaitingTimeDistribution Distribution, double Delay) Solve(Vector<double> z)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var values = Values(z);
        var problem = model(hasDelay ? values[..^1] : values);
        return (problem, estimator.Estimate(problem, cancellationToken), hasDelay ? values[^1] : 0);
    }

    /// <summary>Each wait's share of ln L.</summary>
    public double[] Terms(Vector<double> z)
    {
        var (_, distribution, delay) = Solve(z);
        var terms = new double[waits.Length];
        for (var i = 0; i < terms.Length; i++)
        {
            if (i % WaitsPerCancellationCheck == 0)
            {
                cancellationToken.ThrowIfCancellationRequested();
            }

            var time = waits[i].Time - delay;
            terms[i] = waits[i].Direction is { } direction ? distribution.DensityLn(direction, time) : distribution.SurvivalLn(time);
        }

        return terms;
    }

    /// <summary>Null where the model cannot be built or solved, or rules a wait out. The search steps back from there.</summary>
    public double[]? TryTerms(Vector<double> z)
    {
        try
        {
            return Terms(z) is var terms && double.IsFinite(terms.Sum()) ? terms : null;
        }
        catch (Exception refusal) when (refusal is ArgumentException or InvalidOperationException)
        {
            LastRefusal = refusal;
            return null;
        }
    }

    /// <summary>−ln L.</summary>
    public double Cost(Vector<double> z) => -TryTerms(z)?.Sum() ?? double.PositiveInfinity;
}
