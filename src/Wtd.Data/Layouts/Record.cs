namespace Wtd.Data.Layouts;

/// <summary>A line, or the lines that a quoted cell joins, with the number of the first.</summary>
internal sealed record Record(long Line, string Text);
