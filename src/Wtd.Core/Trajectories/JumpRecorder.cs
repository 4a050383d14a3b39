using System.Runtime.InteropServices;
using Wtd.Trajectories;

namespace Wtd;

/// <summary>
/// Turns the samples of any number of tracks into jumps and waits. It keeps the jumps, never the samples. Not thread-safe.
/// </summary>
/// <remarks>
/// A wait runs from the end of one jump to the end of the next. A gap or the end of its track censors it. The time before the
/// first jump of a track, or after a gap, is no wait, since its beginning was not seen.
/// </remarks>
public sealed class JumpRecorder
{
    // With fewer sampling intervals than this in a jump, its duration is mostly interpolation.
    private const int ResolvedIntervals = 3;

    private readonly IJumpDefinition _definition;
    private readonly Dictionary<long, Particle> _numbered = [];
    private readonly List<Jump> _jumps = [];

    // The wait that follows each jump: censored at the latest sample until the next jump ends it.
    private readonly List<Wait> _waits = [];
    private (long Number, Particle? Particle) _latest;
    private int _unresolved;

    /// <summary>Starts an empty record.</summary>
    /// <param name="definition">What counts as a jump.</param>
    /// <exception cref="ArgumentNullException">The definition is null.</exception>
    public JumpRecorder(IJumpDefinition definition)
    {
        ArgumentNullException.ThrowIfNull(definition);
        _definition = definition;
    }

    /// <summary>
    /// The length at which positions wrap round, such as 360 for an angle in degrees. Each step is then taken the shorter way, so
    /// the definition needs a period too. By default positions do not wrap.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is not positive and finite.</exception>
    public double? WrapPeriod { get; init => field = Require.PositiveOrNull(value, nameof(WrapPeriod)); }

    /// <summary>Samples further apart in time than this have a gap between them. By default only a NaN position is a gap.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is not positive.</exception>
    public double MaxInterval
    {
        get;
        init => field = value > 0 ? value : throw Require.OutOfRange(nameof(MaxInterval), value, "positive");
    } = double.PositiveInfinity;

    /// <summary>The jumps so far, in the order in which they were found.</summary>
    public IReadOnlyList<Jump> Jumps => _jumps.AsReadOnly();

    /// <summary>Multiplies waits and durations, so that samples timed by their number scale exactly with the sampling interval.</summary>
    internal double TimeUnit { get; init; } = 1;

    /// <summary>Adds the next sample of a track. Samples of different tracks may alternate.</summary>
    /// <param name="time">Later than the track's previous sample, in any unit.</param>
    /// <param name="position">In units of length; NaN marks a gap.</param>
    /// <param name="track">Any number that tells the particle from the others.</param>
    /// <exception cref="ArgumentOutOfRangeException">The time is out of order or not finite, or the position is infinite.</exception>
    public void Add(double time, double position, long track = 0)
    {
        if (_latest.Particle is null || _latest.Number != track)
        {
            _latest = (track, CollectionsMarshal.GetValueRefOrAddDefault(_numbered, track, out _) ??= NewParticle());
        }

        Add(_latest.Particle!, time, position);
    }

    /// <summary>Adds a whole trajectory, as a track of its own.</summary>
    /// <param name="trajectory">Samples in order of time.</param>
    /// <param name="cancellationToken">Stops the work; what was read until then stays recorded.</param>
    /// <exception cref="ArgumentException">The trajectory is null, or a sample is infinite or out of order.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public void AddTrack(IEnumerable<TrajectoryPoint> trajectory, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(trajectory);
        var particle = NewParticle();
        foreach (var (time, position) in trajectory)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Add(particle, time, position);
        }
    }

    /// <summary>The distribution of the waits so far.</summary>
    /// <param name="after">Selects waits by the jump before them, such as those in one well. All by default.</param>
    public EmpiricalDistribution Waits(Func<Jump, bool>? after = null) => new(WaitsAfter(after), Warnings());

    /// <summary>The distribution of the durations of the jumps so far, by their direction.</summary>
    /// <exception cref="InvalidOperationException">The definition's jumps are instantaneous.</exception>
    public EmpiricalDistribution Durations() => new(JumpDurations(), Warnings());

    internal IEnumerable<Wait> WaitsAfter(Func<Jump, bool>? after) =>
        _waits.Where((_, i) => after?.Invoke(_jumps[i]) ?? true).Select(wait => new Wait(wait.Time * TimeUnit, wait.Direction));

    internal IEnumerable<Wait> JumpDurations() => _jumps.TrueForAll(jump => jump.Duration > 0)
        ? _jumps.Select(jump => new Wait(jump.Duration * TimeUnit, jump.Direction))
        : throw new InvalidOperationException($"These jumps take no time. Use {nameof(MinimumBasedJumps)} to measure durations.");

    private Particle NewParticle() => new(new(_definition, WrapPeriod, MaxInterval));

    private void Add(Particle particle, double time, double position)
    {
        var before = particle.Track.LastSeen;
        var found = particle.Track.Observe(time, position);
        if (!particle.Track.IsUnbroken)
        {
            particle.LastJump = null;
        }

        if (particle.LastJump is { } last)
        {
            _waits[last] = new((found?.End ?? time) - _jumps[last].End, found?.Direction);
        }

        if (found is { } jump)
        {
            _waits.Add(Wait.Censored(Math.Max(time - jump.End, 0)));
            particle.LastJump = _jumps.Count;
            _jumps.Add(jump);
            _unresolved += jump.Duration > 0 && jump.Duration < ResolvedIntervals * (time - before) ? 1 : 0;
        }
    }

    internal IEnumerable<string> Warnings()
    {
        if (2 * _unresolved > _jumps.Count)
        {
            yield return Invariant(
                $"The sampling is too coarse for the jump durations: {_unresolved} of {_jumps.Count} jumps took less than " +
                $"{ResolvedIntervals} sampling intervals. Short waits may be missed too. Sample more often.");
        }

        if (_jumps.Count(jump => jump.SkipsWells) is > 0 and var skips)
        {
            yield return Invariant(
                $"{skips} of {_jumps.Count} jumps passed a whole well between two samples, and each counts as one. Sample more " +
                $"often or, if the coordinate wraps round, give its period.");
        }
    }

    private sealed class Particle(Track track)
    {
        public Track Track => track;

        /// <summary>The index of the jump that began the wait in progress.</summary>
        public int? LastJump { get; set; }
    }
}
