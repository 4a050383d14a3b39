namespace Wtd;

/// <summary>How well observed waits agree with another distribution.</summary>
/// <param name="PValue">The probability of a disagreement at least this large if the waits do follow that distribution.</param>
/// <param name="ChiSquared">The deviance of observed from expected counts, over cells of time and direction.</param>
/// <param name="DegreesOfFreedom">The number of cells, less the number of fitted parameters.</param>
/// <param name="MaxDistance">The largest difference between the cumulative distributions, in any one direction.</param>
public readonly record struct GoodnessOfFit(double PValue, double ChiSquared, int DegreesOfFreedom, double MaxDistance)
{
    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"p = {PValue:G3} (χ² = {ChiSquared:G4}, {DegreesOfFreedom} degrees of freedom), largest distance {MaxDistance:G3}");
}
