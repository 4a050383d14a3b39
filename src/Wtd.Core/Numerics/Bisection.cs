namespace Wtd.Numerics;

/// <summary>Bisection to the last bit, which needs no length scale and no continuity.</summary>
internal static class Bisection
{
    /// <summary>The point nearest <paramref name="before"/> at which a condition that holds at <paramref name="after"/> sets in.</summary>
    public static double Find(Func<double, bool> holds, double before, double after)
    {
        // 80 halvings leave 1e-24 of the bracket, where a root at zero would otherwise take a thousand.
        for (var i = 0; i < 80 && before + ((after - before) / 2) is var middle && middle != before && middle != after; i++)
        {
            (before, after) = holds(middle) ? (before, middle) : (middle, after);
        }

        return after;
    }
}
