namespace Wtd.Data.Layouts;

/// <summary>How a file is to be read.</summary>
/// <param name="Separator">The character between cells, or <see cref="Text.Cells.Blanks"/>.</param>
/// <param name="DecimalMark">A point or a comma.</param>
/// <param name="FirstDataLine">The line of the first row.</param>
/// <param name="Header">The columns.</param>
/// <param name="LinesAbove">The titles and headers, which files that were joined repeat further down.</param>
/// <param name="IsLog">Whether it looks like the running output of a simulation, which may have been stopped in mid-line.</param>
/// <param name="Notes">What was passed over or assumed.</param>
internal sealed record Layout(
    char Separator, char DecimalMark, long FirstDataLine, Header Header, HashSet<string> LinesAbove,
    bool IsLog, IReadOnlyList<string> Notes);
