namespace Wtd;

/// <summary>The answer: the joint distribution of when a wait ends and in which direction. Immutable and thread-safe.</summary>
/// <remarks>
/// Members that take a direction are joint: they integrate to <see cref="Probability"/>, not to 1. Times are in the problem's
/// unit of time. Negative and infinite times give the limits.
/// </remarks>
public interface IWaitingTimeDistribution
{
    /// <summary>The rate λ₁ of the exponential tail, per time.</summary>
    double DecayRate { get; }

    /// <summary>The normalised distribution of the wait in either direction. Each read gives a view with its own random source.</summary>
    ITimeDistribution FirstPassage { get; }

    /// <summary>The normalised distribution of those waits that end in one direction, as a view with its own random source.</summary>
    /// <param name="direction">The side on which the particle leaves.</param>
    /// <exception cref="InvalidOperationException">No wait ends in that direction.</exception>
    ITimeDistribution Given(Direction direction);

    /// <summary>The splitting probability: that the wait ends in this direction.</summary>
    /// <param name="direction">The side on which the particle leaves.</param>
    double Probability(Direction direction);

    /// <summary>The natural logarithm of <see cref="Probability"/>, which stays finite where that underflows.</summary>
    /// <param name="direction">The side on which the particle leaves.</param>
    double ProbabilityLn(Direction direction);

    /// <summary>The joint density w(t), per time.</summary>
    /// <param name="direction">The side on which the particle leaves.</param>
    /// <param name="time">The time since the start.</param>
    /// <exception cref="ArgumentOutOfRangeException">The time is NaN.</exception>
    /// <exception cref="ToleranceNotMetException">The route cannot reach its accuracy at this time.</exception>
    double Density(Direction direction, double time);

    /// <summary>The natural logarithm of the joint density, which stays finite where that underflows.</summary>
    /// <inheritdoc cref="Density(Direction, double)" path="/param|/exception"/>
    double DensityLn(Direction direction, double time);

    /// <summary>The probability that the wait has ended by this time, and in this direction.</summary>
    /// <inheritdoc cref="Density(Direction, double)" path="/param|/exception"/>
    double CumulativeDistribution(Direction direction, double time);

    /// <summary>The probability S(t) that the wait has not ended yet.</summary>
    /// <param name="time">The time since the start.</param>
    /// <inheritdoc cref="Density(Direction, double)" path="/exception"/>
    double Survival(double time);

    /// <summary>The natural logarithm of S(t), accurate both where S is next to 1 and where it underflows.</summary>
    /// <inheritdoc cref="Survival(double)" path="/param|/exception"/>
    double SurvivalLn(double time);

    /// <summary>The rate −S′/S at which waits that have lasted this long end, per time.</summary>
    /// <inheritdoc cref="Survival(double)" path="/param|/exception"/>
    double Hazard(double time);
}
