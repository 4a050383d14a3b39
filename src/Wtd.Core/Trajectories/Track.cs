namespace Wtd.Trajectories;

/// <summary>Prepares one particle's samples for a detector: checks their order, unwraps them, and starts afresh after a gap.</summary>
internal sealed class Track(IJumpDefinition definition, double? wrapPeriod = null, double maxInterval = double.PositiveInfinity)
{
    private IJumpDetector? _detector;
    private double _lastTime = double.NegativeInfinity, _lastPosition, _wraps;

    /// <summary>The time of the last sample that had a position.</summary>
    public double LastSeen { get; private set; }

    /// <summary>Whether the last sample followed the one before it without a gap.</summary>
    public bool IsUnbroken { get; private set; }

    public Jump? Observe(double time, double position)
    {
        if (!(time > _lastTime && double.IsFinite(time)) || double.IsInfinity(position))
        {
            throw BadSample(time, position);
        }

        IsUnbroken = _detector is not null && time - _lastTime <= maxInterval && !double.IsNaN(position);
        _lastTime = time;
        if (double.IsNaN(position))
        {
            _detector = null;
            return null;
        }

        if (!IsUnbroken)
        {
            (_detector, _wraps) = (definition.CreateDetector(), 0);
        }
        else if (wrapPeriod is { } period && Math.Abs(position - _lastPosition) > period / 2)
        {
            _wraps -= Math.Round((position - _lastPosition) / period);
        }

        (LastSeen, _lastPosition) = (time, position);
        return _detector!.Observe(new(time, position + (_wraps * wrapPeriod.GetValueOrDefault())));
    }

    private ArgumentOutOfRangeException BadSample(double time, double position) =>
        double.IsInfinity(position) ? Require.OutOfRange(nameof(position), position, Invariant($"finite at time {time}, or NaN for a gap"))
        : double.IsFinite(time) ? Require.OutOfRange(nameof(time), time, Invariant($"later than the track's previous time, {_lastTime}"))
        : Require.OutOfRange(nameof(time), time, "a finite number");
}
