namespace Wtd.Empirical;

/// <summary>The maximum-likelihood exponential for the waits that outlast <c>Start</c>: those that ended, per time watched.</summary>
internal sealed record ExponentialTail(double Start, int Left, int Right, double Exposure)
{
    // Fewer events than this say too little about a rate to test another against it.
    private const int LeastCount = 20;
    private const double StandardErrorsAllowed = 3;

    public int Count => Left + Right;

    public double Rate => Count / Exposure;

    /// <summary>Fits the last half of the events, or quarter, eighth and so on: the most whose rate all the later parts confirm.</summary>
    public static ExponentialTail Fit(ReadOnlySpan<LifeTable.Row> rows, int total)
    {
        var wanted = total;
        while (wanted / 2 >= LeastCount)
        {
            wanted /= 2;
        }

        List<ExponentialTail> shortestFirst = [];
        var (left, right, exposure) = (0, 0, 0.0);
        for (var i = rows.Length - 1; i >= 0; i--)
        {
            var start = i > 0 ? rows[i - 1].Time : 0;
            (left, right) = (left + rows[i].Left, right + rows[i].Right);
            exposure += rows[i].Watched * (rows[i].Time - start);
            if (left + right >= wanted && (shortestFirst.Count == 0 || wanted < 0.75 * total))
            {
                shortestFirst.Add(new(start, left, right, exposure));
                wanted = 2 * (left + right);
            }
        }

        return shortestFirst.Where((tail, i) => shortestFirst.Take(i).All(tail.AgreesWith)).Last();
    }

    /// <summary>The share of the tail that ends in one direction, or in either.</summary>
    public double Share(Direction? direction) => (double)(direction?.Choose(Left, Right) ?? Count) / Count;

    private bool AgreesWith(ExponentialTail part) =>
        Math.Abs(Math.Log(part.Rate / Rate)) <= StandardErrorsAllowed * Math.Sqrt((1.0 / part.Count) - (1.0 / Count));
}
