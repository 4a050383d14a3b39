using MathNet.Numerics.LinearAlgebra;
using Wtd.Data.Fitting;

namespace Wtd.Data;

/// <summary>Fits the parameters of an <see cref="EscapeProblem"/> to observed waits. Immutable and thread-safe.</summary>
public sealed class MaximumLikelihood
{
    // A maximum closer to a bound than this many standard errors is on it.
    private const double BoundDistance = 0.1;

    private readonly IWaitingTimeEstimator _estimator;

    /// <summary>Chooses how the model is solved.</summary>
    /// <param name="estimator">Any route whose answer changes smoothly with the problem, such as the Smoluchowski solver.</param>
    /// <exception cref="ArgumentNullException">The estimator is null.</exception>
    public MaximumLikelihood(IWaitingTimeEstimator estimator) =>
        _estimator = estimator ?? throw new ArgumentNullException(nameof(estimator));

    /// <summary>
    /// A fixed time that is part of every wait and is fitted too, such as a reaction time. It stays below the shortest wait.
    /// </summary>
    public FitParameter? Delay { get; init; }

    /// <summary>How close to the maximum the estimates must be, in standard errors. 0.001 by default.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not between 0.001 and 1.</exception>
    public double Tolerance { get; init => field = Require.Between(value, 1e-3, 1, nameof(Tolerance)); } = 1e-3;

    /// <summary>The most Newton steps before the fit fails. 100 by default.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is below 1.</exception>
    public int MaxIterations { get; init => field = Require.AtLeast(value, 1, nameof(MaxIterations)); } = 100;

    /// <summary>Receives a report after each step.</summary>
    public IProgress<ProgressReport>? Progress { get; init; }

    /// <summary>Finds the maximum of the likelihood that lies uphill from the first guess.</summary>
    /// <param name="waits">Independent waits, in the model's unit of time. Censored ones belong here too.</param>
    /// <param name="model">Makes the problem from values in the order of <paramref name="parameters"/>.</param>
    /// <param name="parameters">The names, first guesses and bounds.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">
    /// There are too few waits, names repeat, or the first guess rules out one of the waits.
    /// </exception>
    /// <exception cref="ToleranceNotMetException">The fit does not converge, or the waits do not determine the parameters.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public FitResult Fit(
        IEnumerable<Wait> waits, Func<IReadOnlyList<double>, EscapeProblem> model, IEnumerable<FitParameter> parameters,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(waits);
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(parameters);
        Wait[] events = [.. waits];
        var likelihood =
            new Likelihood(events, model, _estimator, Coordinates(events, [.. parameters]), Delay is not null, cancellationToken);
        var start = Vector<double>.Build.DenseOfEnumerable(likelihood.Coordinates.Select(coordinate => coordinate.Start));
        var terms = likelihood.Terms(start);
        if (Array.FindIndex(terms, term => !double.IsFinite(term)) is >= 0 and var impossible)
        {
            throw new ArgumentException(Invariant(
                $"At the first guess, {likelihood.Describe(start)}, " +
                $"waits[{impossible}] ({events[impossible]}) has ln w = {terms[impossible]}. " +
                $"Check the walls, the unit of time and the guess."), nameof(parameters));
        }

        var search = new NewtonSearch(likelihood, Tolerance, Progress);
        search.Run(start, -terms.Sum(), MaxIterations);
        return Conclude(likelihood, search, search.Best ?? throw new ToleranceNotMetException(
            $"The model has no answer next to the first guess, {likelihood.Describe(start)}. Start further inside its range.",
            likelihood.LastRefusal));
    }

    private static FitResult Result(Likelihood likelihood, Quadratic best, bool[] atBound)
    {
        // One more Newton step costs a single solution and gives several more digits.
        var (z, cost) = likelihood.Cost(best.Minimum) is var last && last <= best.Cost ? (best.Minimum, last) : (best.Point, best.Cost);
        var slopes = likelihood.Coordinates.Select((coordinate, i) => atBound[i] ? double.NaN : coordinate.Slope(best.Point[i])).ToList();
        var covariance = best.Covariance.MapIndexed((i, j, value) => slopes[i] * value * slopes[j]);
        var (problem, distribution, delay) = likelihood.Solve(z);
        return new(
            [.. likelihood.Values(z)
                .Select((value, i) => new FittedParameter(likelihood.Coordinates[i].Name, value, Math.Sqrt(covariance[i, i])))],
            covariance, -cost, delay, problem, distribution);
    }

    private FitResult Conclude(Likelihood likelihood, NewtonSearch search, Quadratic best)
    {
        var hessian = best.Hessian;
        bool[] atBound = [.. likelihood.Coordinates.Select((coordinate, i) =>
            coordinate.DistanceFromFold(best.Point[i]) < Math.Min(0.3, Math.Max(BoundDistance, 2 * Tolerance) / Math.Sqrt(hessian[i, i])))];
        var where = Invariant($"{likelihood.Describe(best.Point)}, where ln L = {-best.Cost:G8}");
        if (Identifiability.Undetermined(likelihood, best, atBound) is { Count: > 0 } names)
        {
            throw new ToleranceNotMetException(
                $"The waits do not determine {string.Join(" and ", names)}: other values fit equally well. Fix " +
                $"{(names.Count > 1 ? "one of them" : "it")} in the model, or try another first guess. The search ended at {where}.");
        }

        if (search.HasConverged && best.IsConvex)
        {
            return Result(likelihood, best, atBound);
        }

        var cause = search.HasConverged ? "ln L is level there but has no maximum. Try another first guess."
            : search.Iterations >= MaxIterations ? "Raise MaxIterations, improve the first guess, or bound the parameters."
            : "No step from there raises ln L. Give bounds within which the model is valid or, if the estimator is noisy, raise Tolerance.";
        var refusal = likelihood.LastRefusal is { } last ? " The model last failed with: " + last.Message : "";
        throw new ToleranceNotMetException(
            Invariant($"The fit did not converge. After {search.Iterations} steps it is at {where}, " +
                $"about {best.Distance:G2} standard errors from a maximum. {cause}{refusal}"),
            likelihood.LastRefusal);
    }

    private Coordinate[] Coordinates(Wait[] waits, List<FitParameter> parameters)
    {
        var ended = waits.Where(wait => !wait.IsCensored).Select(wait => wait.Time).ToList();
        var count = Require.AtLeast(parameters.Count + (Delay is null ? 0 : 1), 1, "the number of parameters");
        if (ended.Count < count)
        {
            throw new ArgumentException(
                Invariant($"{count} parameters need as many waits that ended, but there are {ended.Count}."), nameof(waits));
        }

        if (Delay is { } delay)
        {
            parameters.Add(delay.Initial < ended.Min()
                ? new(delay.Name, delay.Initial, delay.Lower, Math.Min(delay.Upper, ended.Min()))
                : throw new ArgumentException(
                    Invariant($"The first guess of the delay, {delay.Initial}, must be below the shortest wait, {ended.Min()}."),
                    nameof(waits)));
        }

        return parameters.Contains(null!) || parameters.DistinctBy(parameter => parameter.Name).Count() < count
            ? throw new ArgumentException(
                $"Each parameter needs a name of its own, but they are {string.Join(", ", parameters.Select(p => p?.Name ?? "null"))}.",
                nameof(parameters))
            : [.. parameters.Select(parameter => new Coordinate(parameter))];
    }
}
