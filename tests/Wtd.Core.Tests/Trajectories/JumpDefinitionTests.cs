using static Wtd.Direction;

namespace Wtd.Core.Tests.Trajectories;

public class JumpDefinitionTests
{
    private static readonly MinimumBasedJumps Lattice = new([0], period: 1);

    [Test]
    public void JumpRunsFromTheLastDepartureToTheFirstArrival() => Assert.That(
        Lattice.FindJumps(Sampled(0, 0.75, -0.25, 0.75, 1.25, 0.5, 1.5, -0.5)),
        Is.EqualTo(new Jump[] { new(Right, 2.25, 3.5, 0, 1), new(Left, 6.25, 6.75, 1, 0) }));

    [Test]
    public void CoresShortenTheJump() => Assert.That(
        new MinimumBasedJumps([4, 0], coreRadius: 1).FindJumps(Sampled(0.5, 2.5, 3.5, 2.5, 0.5)),
        Is.EqualTo(new Jump[] { new(Right, 0.25, 1.5, 0, 4), new(Left, 2.5, 3.75, 4, 0) }));

    [Test]
    public void FirstArrivalIsNoJump() =>
        Assert.That(Lattice.FindJumps(Sampled(0.5, 1, 0.5, 0)), Is.EqualTo(new Jump[] { new(Left, 1, 3, 1, 0) }));

    [Test]
    public void StartBeyondTheOutermostMinimumIsInItsWell() =>
        Assert.That(new MinimumBasedJumps([0, 1]).FindJumps(Sampled(3, -1)), Is.EqualTo(new Jump[] { new(Left, 0.5, 0.75, 1, 0) }));

    [Test]
    public void SkippedWellsAreOneMarkedJump() =>
        Assert.That(Lattice.FindJumps(Sampled(0, -2)), Is.EqualTo(new Jump[] { new(Left, 0, 1, 0, -2) { SkipsWells = true } }));

    [Test]
    public void NoJumpSpansAGap() => Assert.That(Lattice.FindJumps(Sampled(0, 0.5, double.NaN, 1, 1.1)), Is.Empty);

    [Test]
    public void DeadTimeHidesRecrossings() => Assert.That(
        new MaximumBasedJumps([0.5], deadTime: 2.5, period: 1).FindJumps(Sampled(0.5, 0, 0.5, 0, 1, 0, 1, 2, 2)),
        Is.EqualTo(new Jump[] { new(Right, 3.5, 3.5, 0.5, 0.5), new(Right, 6.5, 6.5, 1.5, 1.5) }));

    [FsCheck.NUnit.Property(Replay = "12345,67891")]
    public void JumpsAreThoseOfAPlainScanOverListedMinima(int seed)
    {
        var random = new Random(seed);
        var x = 0.0;
        double[] path = [0, .. Enumerable.Range(0, 500).Select(_ => x += 0.3 * (random.NextDouble() - 0.5))];
        var (well, expected) = (0.0, new List<(double To, double Sample)>());
        double[] minima = [.. Enumerable.Range(-40, 80).SelectMany(k => new[] { k, k + 0.375 })];
        for (var i = 1; i < path.Length; i++)
        {
            foreach (var reached in minima.Where(m => m != well && (path[i - 1] - m) * (path[i] - m) <= 0).ToList())
            {
                expected.Add((well = reached, i));
            }
        }

        var jumps = new MinimumBasedJumps([0, 0.375], period: 1).FindJumps(Sampled(path));
        Assert.That(jumps.Select(jump => (jump.To, Math.Ceiling(jump.End))), Is.EqualTo(expected));
    }

    [Test]
    public void LongTrajectoryStreamsWithoutAllocating()
    {
        var drift = Enumerable.Range(0, int.MaxValue).Select(i => new TrajectoryPoint(i, i / 1024.0));
        var before = GC.GetAllocatedBytesForCurrentThread();
        var jump = Lattice.FindJumps(drift).ElementAt(999);
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(100_000));
        Assert.That(jump.End, Is.EqualTo(1_024_000));
    }

    [Test]
    public void BadDefinitionsAreNamed()
    {
        AssertNames("minima", () => new MinimumBasedJumps([0]));
        AssertNames("minima", () => new MinimumBasedJumps([0, 0]));
        AssertNames("minima", () => new MinimumBasedJumps([0, 1], period: 1));
        AssertNames("minima[1]", () => new MinimumBasedJumps([0, double.NaN]));
        AssertNames("period", () => new MinimumBasedJumps([0], period: -1));
        AssertNames("coreRadius", () => new MinimumBasedJumps([0, 1], coreRadius: 0.5));
        AssertNames("maxima", () => new MaximumBasedJumps([], 1));
        AssertNames("deadTime", () => new MaximumBasedJumps([0], -1));
    }

    [Test]
    public void BadSamplesAreNamed()
    {
        AssertNames("time", () => Lattice.FindWaits([new(1, 0), new(1, 0)]));
        AssertNames("time", () => Lattice.FindWaits([new(double.NaN, 0)]));
        AssertNames("position", () => Lattice.FindWaits(Sampled(0, double.PositiveInfinity)));
        AssertNames("position", () => Lattice.FindWaits(Sampled(0, 1e300)));
    }

    internal static IEnumerable<TrajectoryPoint> Sampled(params double[] positions) =>
        positions.Select((x, i) => new TrajectoryPoint(i, x));

    private static void AssertNames(string name, Func<object> make) =>
        Assert.That(make, Throws.InstanceOf<ArgumentException>().With.Message.Contains(name));
}
