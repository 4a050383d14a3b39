namespace Wtd.Data.Tests.Trajectories;

/// <summary>Square waves, whose waits are known. Each case runs on a streamed file and on a table in memory.</summary>
[TestFixture(true)]
[TestFixture(false)]
public class TrackTests(bool streamed)
{
    private static readonly MinimumBasedJumps Wells = new([0, 1]);

    // Jumps end at samples 2, 5 and 9.
    private static readonly double[] Square = [0, 0, 1, 1, 1, 0, 0, 0, 0, 1, 1];
    private static readonly Wait[] SquareWaits = [new(3, Direction.Left), new(4, Direction.Right), Wait.Censored(1)];
    private static readonly double[] Frames = Count(Square.Length);

    [Test]
    public void TakesAnIntervalOrATimeColumnOrBoth()
    {
        var text = "t,x\n" + Table.Rows(Frames.Select(frame => 100 + (2 * frame)), Square);
        Assert.That(Find(text, new("x") { Interval = 1 }).Waits().Waits, Is.EqualTo(SquareWaits));
        Assert.That(Find(text, new("x") { Time = "t" }).Waits().Waits[0].Time, Is.EqualTo(6));
        var both = Find(text, new("x") { Time = "t", Interval = 0.5 });
        Assert.That(both.Waits().Waits, Is.EqualTo(SquareWaits));
        Assert.That(both.Jumps[0], Is.EqualTo(new Jump(Direction.Right, 50 + 1, 50 + 2, 0, 1)));
        Assert.That(both.Waits(jump => jump.End == 55).Waits, Is.EqualTo(SquareWaits[1..2]));
        Assert.That(both.WaitsInWell(0.2).Waits, Is.EqualTo(SquareWaits[1..2]));
    }

    [Test]
    public void TheIntervalScalesEveryTimeExactly([Values(1, 3)] int block)
    {
        var text = "x\n" + Table.Rows(Walk.In(Potential.Polynomial(0, -2, 2), 3000, 0.02));
        var (unit, scaled) =
            (Find(text, new(0) { Interval = 1, BlockSize = block }), Find(text, new(0) { Interval = 0.01, BlockSize = block }));
        Assert.That(unit.Jumps, Has.Count.GreaterThan(20));
        Assert.That(scaled.Waits().Waits.Select(wait => wait.Time), Is.EqualTo(unit.Waits().Waits.Select(wait => wait.Time * 0.01)));
        Assert.That(
            scaled.Durations().Waits.Select(wait => wait.Time), Is.EqualTo(unit.Durations().Waits.Select(wait => wait.Time * 0.01)));
        Assert.That(scaled.Jumps.Select(jump => jump.End), Is.EqualTo(unit.Jumps.Select(jump => jump.End * 0.01)));
    }

    [Test]
    public void DefinitionsSeeTimesInTheUsersUnit()
    {
        var (text, options) = (Table.Rows(Square), new TrajectoryOptions(0) { Interval = 0.1 });
        var barrier = new MaximumBasedJumps([0.5], deadTime: 0.35);
        Assert.That(Find(text, options, barrier).Jumps.Select(jump => jump.End), Is.EqualTo(new[] { 0.15, 0.85 }).Within(1e-15));
        Assert.That(Find(text, options, new Own(barrier)).Jumps.Select(jump => jump.End), Is.EqualTo(new[] { 0.15, 0.85 }).Within(1e-15));
    }

    [Test]
    public void RoundedTimesAreNoGaps([Values(0.003, 0.0075, 0.0103, 0.0133, 0.015, 0.0199, 0.025, 0.0333)] double interval)
    {
        var samples = Count(1000);
        var text = "t,x\n" + Table.Rows(samples.Select(i => Math.Round(i * interval, 2)), samples.Select(i => Math.Floor(i / 100) % 2));
        var waits = Find(text, new("x") { Time = "t" }).Waits().Waits;
        Assert.That(waits.Where(wait => !wait.IsCensored).Select(wait => wait.Time), Has.Exactly(8).EqualTo(100 * interval).Within(0.0101));
    }

    [Test]
    public void AGapCensorsTheWaitUnlessItIsBridged()
    {
        Wait[] censored = [new(3, Direction.Left), Wait.Censored(1), Wait.Censored(1)];
        var dropped = "t,x\n" + Table.Rows(Frames.Where(i => i != 7), Square.Where((_, i) => i != 7));
        var found = Find(dropped, new("x") { Time = "t" });
        Assert.That(found.Waits().Waits, Is.EqualTo(censored));
        Assert.That(found.Waits().Warnings, Has.One.Contains("line 9"));
        Assert.That(Find(dropped, new("x") { Time = "t", MaxInterval = 2 }).Waits().Waits, Is.EqualTo(SquareWaits));
        var missing = Find("t,x\n" + Table.Rows(Frames, Square.Select((x, i) => i == 7 ? double.NaN : x)), new("x") { Interval = 1 });
        Assert.That(missing.Waits().Waits, Is.EqualTo(censored));
        Assert.That(missing.Warnings, Has.One.Contains("missing positions: 1"));
    }

    [Test]
    public void TakesTracksByColumn()
    {
        var shorter = Square.Select((x, i) => i < 7 ? 1 - x : double.NaN);
        var found = Find("a,b\n" + Table.Rows(Square, shorter), new("a", "b") { Interval = 1 });
        Assert.That(found.Waits().Waits, Is.EquivalentTo([.. SquareWaits, new Wait(3, Direction.Right), Wait.Censored(1)]));
        Assert.That(found.Warnings, Has.None.Contains("Gaps"));
    }

    [Test]
    public void TakesTracksByIdInAnyOrder([Values] bool shuffled)
    {
        string[] rows = [.. Square.SelectMany((x, i) => new[] { "7", "b" }.Select(id => FormattableString.Invariant($"{i},{id},{x},{i}")))];
        new Random(1).Shuffle(rows.AsSpan(0, shuffled ? rows.Length : 0));
        var text = $"frame,id,x,{(shuffled ? "copy" : "frame")}\n{string.Join('\n', rows)}\n3,,5,3\n";
        var found = Find(text, new("x") { Time = "frame", Track = "id" });
        Assert.That(found.Waits().Waits, Is.EquivalentTo(SquareWaits.Concat(SquareWaits)));
        Assert.That(found.Warnings, Has.One.Contains("without a track id"));
        Assert.That(Find(text, new("x") { Time = 0, Track = "id" }).Waits().Waits, Is.EquivalentTo(found.Waits().Waits));
    }

    [Test]
    public void SortsOneTrackButSplitsARestart([Values("t x", "#! FIELDS time x")] string header)
    {
        var backwards = Find("t,x\n" + Table.Rows(Frames.Reverse(), Square.Reverse()), new(1) { Time = 0 });
        Assert.That(backwards.Waits().Waits, Is.EqualTo(SquareWaits));
        var run = $"{header}\n{Table.Rows(Frames, Square).Replace(',', ' ')}";
        var restarted = Find(run + run, new(1) { Time = 0 });
        Assert.That(restarted.Waits().Waits, Is.EqualTo(SquareWaits.Concat(SquareWaits)));
        Assert.That(restarted.Warnings, Has.One.Contains("starts again"));
    }

    [Test]
    public void WarnsOfTracksThatWereNotToldApart() =>
        Assert.That(Find("t,x\n0,0\n0,1\n1,0\n1,1\n", new("x") { Time = "t" }).Warnings, Has.One.Contains("TrajectoryOptions.Track"));

    [Test]
    public void UnwrapsBeforeAveraging()
    {
        // A steady rotation of 0.5 per sample passes a well every π/0.5 samples: 15 in all.
        var angles = Table.Rows(Count(100), Count(100).Select(i => Math.IEEERemainder(0.5 * i, 2 * Math.PI))).Replace(',', ' ');
        var found = Find(
            "#! FIELDS time phi\n#! SET min_phi -pi\n#! SET max_phi pi\n" + angles, new("phi") { Time = "time", BlockSize = 2 },
            new MinimumBasedJumps([-1, Math.PI - 1]));
        Assert.That(found.Jumps.Select(jump => jump.Direction), Is.EqualTo(Enumerable.Repeat(Direction.Right, 14)));
        Assert.That(found.Waits().Waits.SkipLast(1).Select(wait => wait.Time), Is.All.EqualTo(2 * Math.PI).Within(1e-9));
    }

    [TestCase("t,x\n0,0\n\n1,inf\n", 4)]
    [TestCase("t,x\n0,0\n,1\n", 3)]
    [TestCase("t,x\n0,0\n1,one\n", 3)]
    public void NamesTheLineOfABadSample(string text, int line) =>
        Assert.That(() => Find(text, new("x") { Time = "t" }), Throws.TypeOf<ColumnFileException>().With.Property("Line").EqualTo(line));

    [Test]
    public void RefusesOptionsThatCannotBeMeant()
    {
        Assert.That(() => Find("t,x\n0,0\n", new("x")), Throws.ArgumentException.With.Message.Contains("Interval"));
        Assert.That(() => Find("t,x\n0,0\n", new("t") { Time = 0 }), Throws.ArgumentException.With.Message.Contains("twice"));
    }

    [Test]
    public void StopsWhenCancelled()
    {
        using var source = new CancellationTokenSource();
        var options = new TrajectoryOptions(0) { Interval = 1, Progress = new CancelOnReport(source) };
        Assert.That(() => Find(Table.Rows(Square), options, null, source.Token), Throws.InstanceOf<OperationCanceledException>());
    }

    private static double[] Count(int count) => [.. Enumerable.Range(0, count).Select(i => (double)i)];

    private MeasuredJumps Find(
        string text, TrajectoryOptions options, IJumpDefinition? definition = null, CancellationToken token = default) =>
        Table.WithFile(
            text, path => (streamed ? MeasuredTrajectory.Open(path, options) : MeasuredTrajectory.From(ColumnFile.Read(path), options))
            .FindJumps(definition ?? Wells, token));

    private sealed class Own(IJumpDefinition inner) : IJumpDefinition
    {
        public IJumpDetector CreateDetector() => inner.CreateDetector();
    }
}
