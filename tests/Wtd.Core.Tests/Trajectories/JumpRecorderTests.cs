using static Wtd.Core.Tests.Trajectories.JumpDefinitionTests;
using static Wtd.Direction;

namespace Wtd.Core.Tests.Trajectories;

public class JumpRecorderTests
{
    private static readonly MinimumBasedJumps TwoWells = new([0, 1]);

    [Test]
    public void GapsAndTheEndCensor() => Assert.That(
        TwoWells.FindWaits(Sampled(0, 1, 1, 0, 0, 0, double.NaN, 1, 0, 0)).Waits,
        Is.EqualTo(new Wait[] { new(2, Left), Wait.Censored(2), Wait.Censored(1) }));

    [Test]
    public void LongIntervalIsAGap()
    {
        var recorder = new JumpRecorder(TwoWells) { MaxInterval = 1.5 };
        recorder.AddTrack([new(0, 0), new(1, 1), new(2, 1), new(4, 0)]);
        Assert.That(recorder.Waits().Waits, Is.EqualTo(new[] { Wait.Censored(1) }));
    }

    [Test]
    public void AlternatingTracksStayApart()
    {
        var recorder = new JumpRecorder(TwoWells);
        foreach (var (first, second) in Sampled(0, 1, 1, 0).Zip(Sampled(1, 0, 1, 1)))
        {
            recorder.Add(first.Time, first.Position, track: 7);
            recorder.Add(second.Time, second.Position, track: -1);
        }

        Assert.That(recorder.Waits(after: jump => jump.To == 1).Waits, Is.EqualTo(new Wait[] { new(2, Left), Wait.Censored(1) }));
        Assert.That(recorder.Waits(after: jump => jump.To == 0).Waits, Is.EqualTo(new Wait[] { new(1, Right), Wait.Censored(0) }));
    }

    [Test]
    public void WrappingIsNoJump()
    {
        var recorder = new JumpRecorder(new MinimumBasedJumps([-60, 60, 180], period: 360)) { WrapPeriod = 360 };
        recorder.AddTrack(Sampled(170, -170, 175, -175, -100, -50));
        Assert.That(recorder.Jumps, Is.EqualTo(new Jump[] { new(Right, 2.5, 4.8, 180, 300) }));
        Assert.That(recorder.Durations().FirstPassage.Mean, Is.EqualTo(2.3).Within(1e-12));
    }

    [Test]
    public void CoarseSamplingIsReported()
    {
        Assert.That(TwoWells.FindWaits(Sampled(0, 1, 0)).Warnings, Has.Some.Contains("too coarse"));
        Assert.That(TwoWells.FindWaits(Sampled(0, 0.2, 0.4, 0.6, 1)).Warnings, Has.None.Contains("too coarse"));
        Assert.That(new MinimumBasedJumps([0], 1).FindWaits(Sampled(0, 3)).Warnings, Has.Some.Contains("whole well"));
    }

    [Test]
    public void InstantaneousJumpsHaveNoDurations()
    {
        var recorder = new JumpRecorder(new MaximumBasedJumps([0.5], 0));
        recorder.AddTrack(Sampled(0, 1));
        Assert.That(recorder.Durations, Throws.InvalidOperationException.With.Message.Contains(nameof(MinimumBasedJumps)));
    }

    [Test]
    public void OwnDefinitionPlugsIn() =>
        Assert.That(new Spikes().FindWaits(Sampled(0, 9, 0, 0, 9)).Waits, Is.EqualTo(new Wait[] { new(3, Right), Wait.Censored(0) }));

    [Test]
    public void CancellationStopsATrack() =>
        Assert.That(() => TwoWells.FindWaits(Sampled(0, 1), new(canceled: true)), Throws.InstanceOf<OperationCanceledException>());

    private sealed class Spikes : IJumpDefinition, IJumpDetector
    {
        public IJumpDetector CreateDetector() => this;

        public Jump? Observe(TrajectoryPoint point) => point.Position > 5 ? new(Right, point.Time, point.Time, 0, 0) : null;
    }
}
