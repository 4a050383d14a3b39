using MathNet.Numerics.LinearAlgebra;

namespace Wtd.Data;

/// <summary>A model at the maximum of its likelihood. Immutable and thread-safe.</summary>
public sealed class FitResult
{
    private readonly FittedParameter[] _parameters;
    private readonly Matrix<double> _covariance;

    internal FitResult(
        FittedParameter[] parameters, Matrix<double> covariance, double logLikelihood, double delay, EscapeProblem problem,
        IWaitingTimeDistribution distribution) =>
        (_parameters, _covariance, LogLikelihood, Delay, Problem, Distribution) =
            (parameters, covariance, logLikelihood, delay, problem, distribution);

    /// <summary>The estimates in the order of the model's parameters, and then the delay if it was fitted.</summary>
    public IReadOnlyList<FittedParameter> Parameters => _parameters.AsReadOnly();

    /// <summary>
    /// ln L: the sum of ln w over the waits that ended and of ln S over the censored ones. It depends on the unit of time.
    /// </summary>
    public double LogLikelihood { get; }

    /// <summary>Akaike's criterion, 2k − 2 ln L for k parameters. Of two models for the same waits, the lower is better.</summary>
    public double Aic => 2 * (_parameters.Length - LogLikelihood);

    /// <summary>The fitted delay, in the waits' unit of time; 0 if there is none.</summary>
    public double Delay { get; }

    /// <summary>The model at the estimates.</summary>
    public EscapeProblem Problem { get; }

    /// <summary>The answer to <see cref="Problem"/>, which describes the waits less <see cref="Delay"/>.</summary>
    public IWaitingTimeDistribution Distribution { get; }

    /// <summary>The estimate of one parameter.</summary>
    /// <param name="name">Its name.</param>
    /// <exception cref="ArgumentException">There is no such parameter.</exception>
    public FittedParameter this[string name] => _parameters[IndexOf(name)];

    /// <summary>The covariance of two estimates, in the product of their units; NaN if one is at a bound.</summary>
    /// <param name="first">The name of one parameter.</param>
    /// <param name="second">The name of the other.</param>
    /// <exception cref="ArgumentException">There is no such parameter.</exception>
    public double Covariance(string first, string second) => _covariance[IndexOf(first), IndexOf(second)];

    /// <inheritdoc/>
    public override string ToString() => string.Join('\n', _parameters) + Invariant($"\nln L = {LogLikelihood:F4}, AIC = {Aic:F4}");

    private int IndexOf(string name) => Array.FindIndex(_parameters, parameter => parameter.Name == name) is >= 0 and var index
        ? index
        : throw new ArgumentException(
            $"There is no parameter '{name}', only {string.Join(", ", _parameters.Select(p => p.Name))}.", nameof(name));
}
