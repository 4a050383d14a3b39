namespace Wtd.Data.Wells;

/// <summary>The sampled positions, folded into one period if there is one, and their histograms.</summary>
internal sealed class SortedPositions
{
    // A record with no more different values than this holds states, not a coordinate that a converter has rounded.
    private const int MostStates = 8;

    private readonly double[] _positions;
    private readonly double _from;
    private readonly double _to;
    private readonly double _narrowest;
    private readonly bool _periodic;

    public SortedPositions(PositionSample sample, double? period)
    {
        _positions = [.. sample.Kept.Select(kept => period is { } length ? WellSearch.Fold(kept.Position, length) : kept.Position)];
        Array.Sort(_positions);
        var outliers = _positions.Length / 2000;
        _periodic = period is not null;
        (_from, _to) = _positions.Length == 0 ? (0, 0)
            : period is { } turn ? (0, turn)
            : (_positions[outliers], _positions[^(1 + outliers)]);

        // A kernel narrower than the steps of a converter would find a well at each of them.
        double[] steps = [.. _positions.Zip(_positions.Skip(1), (a, b) => b - a).Where(step => step > 1e-9 * (_to - _from))];
        Array.Sort(steps);
        _narrowest = steps.Length < MostStates ? 0 : 0.5 * steps[steps.Length / 2];
    }

    /// <summary>With kernels that halve in width, from one share of the range to another.</summary>
    public IEnumerable<SmoothedHistogram> Histograms(int firstDivisor, int lastDivisor)
    {
        for (var divisor = firstDivisor; divisor <= lastDivisor && (_to - _from) / divisor > _narrowest; divisor *= 2)
        {
            yield return new(_positions, _from, _to, _periodic, (_to - _from) / divisor);
        }
    }
}
