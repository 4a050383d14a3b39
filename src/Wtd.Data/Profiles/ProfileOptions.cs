namespace Wtd.Data;

/// <summary>Which part of a table holds a profile. Positions are in the file's unit.</summary>
public sealed record ProfileOptions
{
    /// <summary>The column with the positions; the first by default.</summary>
    public ColumnKey Position { get; init; } = 0;

    /// <summary>The column with the values; the second by default.</summary>
    public ColumnKey Value { get; init; } = 1;

    /// <summary>The length after which the profile repeats. By default, what the file's header declares, unless a range is set.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not positive and finite.</exception>
    public double? Period { get; init => field = Require.PositiveOrNull(value, nameof(Period)); }

    /// <summary>Rows at lower positions are left out.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is NaN.</exception>
    public double From { get; init => field = Require.NotNaN(value, nameof(From)); } = double.NegativeInfinity;

    /// <summary>Rows at higher positions are left out.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is NaN.</exception>
    public double To { get; init => field = Require.NotNaN(value, nameof(To)); } = double.PositiveInfinity;
}
