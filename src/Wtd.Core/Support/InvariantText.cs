using System.Globalization;
using System.Runtime.CompilerServices;

namespace Wtd;

/// <summary>Interpolated text that is the same under every culture.</summary>
[InterpolatedStringHandler]
internal ref struct InvariantText(int literalLength, int formattedCount)
{
    private DefaultInterpolatedStringHandler _text = new(literalLength, formattedCount, CultureInfo.InvariantCulture);

    /// <summary>Unlike <see cref="FormattableString.Invariant"/>, takes interpolated strings joined by +.</summary>
    public static string Invariant(ref InvariantText text) => text._text.ToStringAndClear();

    public void AppendLiteral(string value) => _text.AppendLiteral(value);

    public void AppendFormatted<T>(T value, int alignment = 0, string? format = null) =>
        _text.AppendFormatted(value, alignment, format);
}
