using ScottPlot;

namespace Wtd.Plotting.Axes;

/// <summary>Round ticks for any range, labelled alike in every culture. ScottPlot's own go wrong when they skip decades.</summary>
internal sealed class AxisTicks(bool isLogarithmic) : ITickGenerator
{
    private const double PixelsPerLabelAcross = 90, PixelsPerLabelUp = 45;

    public bool IsLogarithmic => isLogarithmic;

    public Tick[] Ticks { get; private set; } = [];

    public int MaxTickCount { get; set; } = 1000;

    public double ToCoordinate(double value) => isLogarithmic ? Math.Log10(value) : value;

    public void Regenerate(CoordinateRange range, Edge edge, PixelLength size, Paint paint, LabelStyle labelStyle) =>
        Ticks = Between(range.Min, range.Max, size.Length / (edge is Edge.Left or Edge.Right ? PixelsPerLabelUp : PixelsPerLabelAcross));

    /// <summary>The ticks between two coordinates, with no more than about the given number of labels.</summary>
    public Tick[] Between(double from, double to, double labels)
    {
        labels = Math.Max(labels, 3);
        var ticks = !(to - from > 1e-13 * Math.Max(Math.Abs(from), Math.Abs(to)) && double.IsFinite(to - from)) ? []
            : !isLogarithmic ? Even(from, to, labels)
            : to - from < 0.8 ? Even(Math.Pow(10, from), Math.Pow(10, to), labels)
                .Select(t => new Tick(Math.Log10(t.Position), t.Label, t.IsMajor))
            : Decades(from, to, labels);
        return [.. ticks.Where(tick => tick.Position >= from && tick.Position <= to).Take(MaxTickCount)];
    }

    private static IEnumerable<Tick> Even(double from, double to, double labels)
    {
        var (digit, exponent) = RoundUp((to - from) / labels);
        var (parts, unit) = (digit == 2 ? 4 : 5, Math.Pow(10, exponent));
        var size = (int)Math.Floor(Math.Log10(Math.Max(Math.Abs(from), Math.Abs(to))));
        var shared = size is >= -3 and <= 4 ? 0 : size;
        for (var i = (long)Math.Floor(from / (digit * unit)) * parts; i * digit * unit / parts <= to * (1 + (Math.Sign(to) * 1e-15)); i++)
        {
            var value = i * digit * unit / parts;
            yield return i % parts != 0 ? Tick.Minor(value) : Tick.Major(value, i == 0 ? "0" : Label(value / Math.Pow(10, shared), shared));
        }
    }

    private static IEnumerable<Tick> Decades(double from, double to, double labels)
    {
        var (digit, exponent) = RoundUp(Math.Max((to - from) / labels, 1));
        var stride = digit * Math.Pow(10, exponent);
        var minorStride = Math.Max(stride / 10, 1);
        for (var decade = Math.Floor(from / stride) * stride; decade <= to; decade += minorStride)
        {
            var fewDecades = to - from < 2;
            yield return decade % stride == 0 ? Tick.Major(decade, fewDecades ? Multiple(1, decade) : Power(decade)) : Tick.Minor(decade);
            for (var multiple = 2; stride == 1 && multiple < 10; multiple++)
            {
                var position = decade + Math.Log10(multiple);
                yield return fewDecades && multiple is 2 or 5 ? Tick.Major(position, Multiple(multiple, decade)) : Tick.Minor(position);
            }
        }
    }

    // The least of 1, 2 and 5 times a power of ten that is not below the value.
    private static (int Digit, int Exponent) RoundUp(double value)
    {
        var exponent = (int)Math.Floor(Math.Log10(value));
        return (value / Math.Pow(10, exponent)) switch
        {
            <= 1 => (1, exponent),
            <= 2 => (2, exponent),
            <= 5 => (5, exponent),
            _ => (1, exponent + 1),
        };
    }

    private static string Multiple(int multiple, double decade) =>
        Math.Abs(decade) <= 3 ? Label(multiple * Math.Pow(10, decade), 0) : Label(multiple, decade);

    private static string Label(double mantissa, double exponent) =>
        Invariant($"{mantissa:0.##############}").Replace('-', '−') + (exponent == 0 ? "" : "×" + Power(exponent));

    private static string Power(double exponent) =>
        "10" + string.Concat(Invariant($"{(long)exponent}").Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));
}
