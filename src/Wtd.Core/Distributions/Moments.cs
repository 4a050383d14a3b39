namespace Wtd.Distributions;

/// <summary>The first three moments of a normalised distribution, in a form that does not overflow for long times.</summary>
internal readonly record struct Moments(double Mean, double StdDev, double Skewness)
{
    /// <summary>From the first three cumulants of t / <paramref name="unit"/>.</summary>
    public static Moments FromCumulants(double first, double second, double third, double unit) =>
        new(first * unit, Math.Sqrt(second) * unit, third / second / Math.Sqrt(second));

    /// <summary>From the first three raw moments of t / <paramref name="unit"/>.</summary>
    public static Moments FromRaw(double first, double second, double third, double unit) =>
        FromCumulants(first, second - (first * first), third - (3 * first * second) + (2 * first * first * first), unit);

    /// <summary>The moments of a mixture whose weights sum to 1.</summary>
    public static Moments Mix(IReadOnlyList<(double Weight, Moments Part)> parts)
    {
        var mean = parts.Sum(p => p.Weight * p.Part.Mean);
        var unit = parts.Max(p => Math.Sqrt(p.Weight) * Math.Max(p.Part.StdDev, Math.Abs(p.Part.Mean - mean)));
        double second = 0, third = 0;
        foreach (var (weight, part) in parts)
        {
            double spread = part.StdDev / unit, shift = (part.Mean - mean) / unit;
            second += (weight * spread * spread) + (weight * shift * shift);
            third += (weight * spread * spread * ((spread > 0 ? part.Skewness * spread : 0) + (3 * shift))) + (weight * shift * shift * shift);
        }

        return FromCumulants(0, second, third, unit) with { Mean = mean };
    }
}
