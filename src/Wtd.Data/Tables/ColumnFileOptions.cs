using System.Text;

namespace Wtd.Data;

/// <summary>Settles what a file leaves ambiguous. Whatever is not set is detected.</summary>
public sealed record ColumnFileOptions
{
    /// <summary>
    /// The encoding of a file without a byte-order mark. By default UTF-8, with Windows-1252 for bytes that are not UTF-8.
    /// </summary>
    public Encoding? Encoding { get; init; }

    /// <summary>The character between cells: ',', ';', '|', ':' or '\t', or ' ' for any run of blanks.</summary>
    /// <exception cref="ArgumentException">It is another character.</exception>
    public char? Separator { get; init => field = OneOf(value, ",;|:\t ", nameof(Separator)); }

    /// <summary>The decimal mark, '.' or ','. Once it is set, the other mark or a space may group thousands.</summary>
    /// <exception cref="ArgumentException">It is another character.</exception>
    public char? DecimalSeparator { get; init => field = OneOf(value, ".,", nameof(DecimalSeparator)); }

    /// <summary>The line with the column names, counted from 1, or 0 if there is none.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is negative.</exception>
    public int? HeaderLine { get; init => field = value is { } line ? Require.AtLeast(line, 0, nameof(HeaderLine)) : null; }

    /// <summary>The line at which the rows begin, counted from 1.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is below 1.</exception>
    public int? FirstDataLine { get; init => field = value is { } line ? Require.AtLeast(line, 1, nameof(FirstDataLine)) : null; }

    /// <summary>The last line to read, counted from 1.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is below 1.</exception>
    public int? LastLine { get; init => field = value is { } line ? Require.AtLeast(line, 1, nameof(LastLine)) : null; }

    /// <summary>Whether a row may lack its last cells, which then read as NaN. By default such a row is refused.</summary>
    public bool AllowShortRows { get; init; }

    /// <summary>The first line that the options allow to be a row.</summary>
    internal int EarliestRow => FirstDataLine ?? HeaderLine + 1 ?? 1;

    private static char? OneOf(char? value, string allowed, string name) => value is not { } given || allowed.Contains(given)
        ? value
        : throw new ArgumentException($"{name} must be one of '{string.Join("', '", allowed.ToCharArray())}', but is '{given}'.", name);
}
