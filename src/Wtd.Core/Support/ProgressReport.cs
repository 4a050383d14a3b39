namespace Wtd;

/// <summary>How far a long computation has come.</summary>
/// <param name="Fraction">The share of the work that is done, from 0 to 1.</param>
/// <param name="Remaining">The estimated wall-clock time still needed, where there is an estimate.</param>
/// <param name="Advice">A warning for the user, such as a faster route for a run that would take days.</param>
public readonly record struct ProgressReport(double Fraction, TimeSpan? Remaining = null, string? Advice = null)
{
    internal static ProgressReport Done => new(1, TimeSpan.Zero);

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{100 * Fraction:F0}%")
        + (Remaining is { } time ? Invariant($", {time:d\\.hh\\:mm\\:ss} left") : "")
        + (Advice is null ? "" : ". " + Advice);
}
