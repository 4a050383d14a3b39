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

    /// <summary>The moments of a mixture.</summary>
    public static Moments Mix(IReadOnlyList<(double Weight, Moments Part)> parts) =>
        MixLn([.. parts.Select(p => (Math.Log(p.Weight), p.Part))]);

    /// <summary>The moments of a mixture. A part too rare for its weight to fit in a double can still carry the variance.</summary>
    public static Moments MixLn(IReadOnlyList<(double WeightLn, Moments Part)> parts)
    {
        var greatest = parts.Max(p => p.WeightLn);
        var total = Math.Log(parts.Sum(p => Math.Exp(p.WeightLn - greatest)));
        var rooted = parts.Select(p => (Root: Math.Exp((p.WeightLn - greatest - total) / 2), p.Part)).Where(p => p.Root > 0).ToList();
        var mean = rooted.Sum(p => p.Root * p.Part.Mean * p.Root);
        var unit = rooted.Max(p => p.Root * Math.Max(p.Part.StdDev, Math.Abs(p.Part.Mean - mean)));
        double second = 0, third = 0;
        foreach (var (root, part) in rooted)
        {
            double spread = root * part.StdDev / unit, shift = root * (part.Mean - mean) / unit;
            second += (spread * spread) + (shift * shift);
            third += ((spread * spread * ((spread > 0 ? part.Skewness * spread : 0) + (3 * shift))) + (shift * shift * shift)) / root;
        }

        return FromCumulants(0, second, third, unit) with { Mean = mean };
    }
}
