namespace Wtd;

/// <summary>The mean density over one interval of time, with its confidence interval. Densities are per time.</summary>
/// <param name="From">The lower edge, which is not part of the bin.</param>
/// <param name="To">The upper edge, which is.</param>
/// <param name="Count">How many waits ended in the bin.</param>
/// <param name="Density">The estimate, corrected for censoring.</param>
/// <param name="Lower">The lower confidence limit of the density.</param>
/// <param name="Upper">The upper confidence limit of the density.</param>
public readonly record struct HistogramBin(double From, double To, int Count, double Density, double Lower, double Upper)
{
    /// <summary>The middle of the bin, where a smooth density is closest to its mean over the bin.</summary>
    public double Center => (From + To) / 2;

    /// <inheritdoc/>
    public override string ToString() => Invariant($"t = {From:G4} to {To:G4}: {Density:G4} ({Lower:G4} to {Upper:G4}), count {Count}");
}
