namespace Wtd.Plotting.Series;

/// <summary>Thins a trajectory of any length in constant memory. It keeps the extremes of each stretch, so no excursion is lost.</summary>
internal sealed class Envelope
{
    // Several per pixel.
    private const int MostStretches = 8192;

    private readonly List<Stretch> _stretches = [];
    private long _samplesPerStretch = 1, _count;

    /// <summary>The points kept, in order of time, with a NaN position wherever the trajectory has a gap.</summary>
    public IEnumerable<TrajectoryPoint> Points =>
        _stretches.SelectMany(s => new[] { s.Lowest, s.Highest, s.Gap }.OfType<TrajectoryPoint>().Distinct().OrderBy(point => point.Time));

    public TrajectoryPoint Add(TrajectoryPoint point)
    {
        if (_count == MostStretches * _samplesPerStretch)
        {
            Stretch[] pairs = [.. _stretches.Chunk(2).Select(pair => pair[0].Join(pair[1]))];
            _stretches.Clear();
            _stretches.AddRange(pairs);
            _samplesPerStretch *= 2;
        }

        var single = double.IsNaN(point.Position) ? new Stretch(null, null, point) : new(point, point, null);
        if (_count++ % _samplesPerStretch == 0)
        {
            _stretches.Add(single);
        }
        else
        {
            _stretches[^1] = _stretches[^1].Join(single);
        }

        return point;
    }

    private readonly record struct Stretch(TrajectoryPoint? Lowest, TrajectoryPoint? Highest, TrajectoryPoint? Gap)
    {
        public Stretch Join(Stretch next) => new(
            next.Lowest?.Position < Lowest?.Position ? next.Lowest : Lowest ?? next.Lowest,
            next.Highest?.Position > Highest?.Position ? next.Highest : Highest ?? next.Highest,
            Gap ?? next.Gap);
    }
}
