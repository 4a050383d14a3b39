using Wtd.Distributions;
using Wtd.Numerics;

namespace Wtd;

/// <summary>What the results of all routes share. Write your own code against <see cref="IWaitingTimeDistribution"/>.</summary>
public abstract class WaitingTimeDistribution : IWaitingTimeDistribution
{
    private readonly TimeLaw _left;
    private readonly TimeLaw _right;
    private readonly TimeLaw _either;

    /// <param name="left">The joint law of leaving to the left; <see cref="TimeLaw.Never"/> behind a reflecting wall.</param>
    /// <param name="right">Likewise to the right. The two probabilities sum to 1.</param>
    /// <param name="either">Their sum, where a route knows it better than by adding them.</param>
    internal WaitingTimeDistribution(TimeLaw left, TimeLaw right, TimeLaw? either = null) =>
        (_left, _right, _either) = (left, right, either ?? SumLaw.Of(left, right));

    /// <inheritdoc/>
    public abstract double DecayRate { get; }

    /// <inheritdoc/>
    public ITimeDistribution FirstPassage => new TimeDistribution(_either);

    /// <inheritdoc/>
    public ITimeDistribution Given(Direction direction) => double.IsNegativeInfinity(ProbabilityLn(direction))
        ? throw new InvalidOperationException(
            $"No wait ends in direction {direction}: its wall reflects, or no such jump was seen. Check Probability first.")
        : new TimeDistribution(Law(direction));

    /// <inheritdoc/>
    public double Probability(Direction direction) => Math.Exp(ProbabilityLn(direction));

    /// <inheritdoc/>
    public double ProbabilityLn(Direction direction) => Law(direction).ProbabilityLn;

    /// <inheritdoc/>
    public double Density(Direction direction, double time) => Math.Exp(DensityLn(direction, time));

    /// <inheritdoc/>
    public double DensityLn(Direction direction, double time) => Law(direction).DensityLnAt(time);

    /// <inheritdoc/>
    public double CumulativeDistribution(Direction direction, double time) => Math.Exp(Law(direction).CumulativeLnAt(time));

    /// <inheritdoc/>
    public double Survival(double time) => Math.Exp(_either.RemainingLnAt(time) - _either.ProbabilityLn);

    /// <inheritdoc/>
    public double SurvivalLn(double time) =>
        _either.RemainingLnAt(time) - _either.ProbabilityLn is var ln && ln < -0.1
            ? ln
            : LogMath.Subtract(0, _either.CumulativeLnAt(time) - _either.ProbabilityLn);

    /// <inheritdoc/>
    public double Hazard(double time) =>
        double.IsPositiveInfinity(time) ? DecayRate : time > 0 ? HazardWithin(time) : Math.Exp(_either.DensityLnAt(time));

    /// <inheritdoc/>
    public override string ToString() => Invariant(
        $"mean wait {_either.Moments.Mean:G6}, left {Probability(Direction.Left):G6}, right {Probability(Direction.Right):G6}, " +
        $"decay rate {DecayRate:G6}");

    internal TimeLaw Law(Direction direction) => direction.Choose(_left, _right);

    /// <summary>The hazard at a positive, finite time.</summary>
    internal virtual double HazardWithin(double time) =>
        // Far out, the two logarithms are too large for their difference to keep any digits.
        _either.RemainingLn(time) is var remaining && remaining > -1e6 ? Math.Exp(_either.DensityLn(time) - remaining) : DecayRate;
}
