namespace Wtd.Distributions;

/// <summary>
/// What a route supplies for each direction: a density over time whose integral may be below 1. It is held in logarithms, so
/// that tails do not underflow. Members that take a time are only called with a positive, finite one.
/// </summary>
internal abstract class TimeLaw
{
    /// <summary>The law of a direction that is never taken.</summary>
    public static TimeLaw Never { get; } = new NeverLaw();

    /// <summary>ln of the integral over all time.</summary>
    public abstract double ProbabilityLn { get; }

    /// <summary>The moments after normalising.</summary>
    public abstract Moments Moments { get; }

    /// <summary>ln of the density's limit as t falls to 0.</summary>
    public virtual double InitialDensityLn => double.NegativeInfinity;

    public abstract double DensityLn(double time);

    /// <summary>ln of the integral from 0 to <paramref name="time"/>.</summary>
    public abstract double CumulativeLn(double time);

    /// <summary>ln of the integral from <paramref name="time"/> on.</summary>
    public abstract double RemainingLn(double time);

    /// <summary>The quantile after normalising, for a probability strictly between 0 and 1.</summary>
    public virtual double Quantile(double probability) => TimeLawSearch.Quantile(this, probability);

    /// <summary>The quantile as a sample, which needs to be accurate in probability and not in time.</summary>
    public virtual double Draw(double probability) => Quantile(probability);

    public virtual double Mode() => TimeLawSearch.Mode(this);

    /// <summary>The differential entropy after normalising.</summary>
    public virtual double Entropy() => TimeLawSearch.Entropy(this);

    /// <summary><see cref="DensityLn"/> at any time.</summary>
    public double DensityLnAt(double time) =>
        IsInterior(time) ? DensityLn(time) : time == 0 ? InitialDensityLn : double.NegativeInfinity;

    /// <summary><see cref="CumulativeLn"/> at any time.</summary>
    public double CumulativeLnAt(double time) =>
        IsInterior(time) ? Math.Min(CumulativeLn(time), ProbabilityLn) : time > 0 ? ProbabilityLn : double.NegativeInfinity;

    /// <summary><see cref="RemainingLn"/> at any time.</summary>
    public double RemainingLnAt(double time) =>
        IsInterior(time) ? Math.Min(RemainingLn(time), ProbabilityLn) : time > 0 ? double.NegativeInfinity : ProbabilityLn;

    private static bool IsInterior(double time) => Require.NotNaN(time) > 0 && time < double.PositiveInfinity;

    private sealed class NeverLaw : TimeLaw
    {
        public override double ProbabilityLn => double.NegativeInfinity;

        public override Moments Moments => new(double.NaN, double.NaN, double.NaN);

        public override double DensityLn(double time) => double.NegativeInfinity;

        public override double CumulativeLn(double time) => double.NegativeInfinity;

        public override double RemainingLn(double time) => double.NegativeInfinity;
    }
}
