namespace Wtd.Langevin.Tests.Clusters;

public class MergeTests : FolderFixture
{
    private static IEnumerable<TestCaseData> OtherProblems()
    {
        var flat = Problems.Free.Process;
        (string, EscapeProblem)[] problems =
        [
            ("potential", Problems.Between(Potential.Polynomial(0, 1e-4))),
            ("diffusion", new(new(flat.Potential, 1.001), -1, 0, 1)),
            ("start", Problems.Between(flat.Potential, 1e-4)),
            ("kind of wall", new(flat, Wall.Reflecting(-1), 0, 1)),
            ("width", new(flat, -2, 0, 2)),
        ];
        return problems.Select(problem => new TestCaseData(problem.Item2).SetArgDisplayNames(problem.Item1));
    }

    [Test]
    public void ShardsMergeIntoTheUnsplitRun([Values(1, 2, 7)] int count)
    {
        var merged = BrownianDistribution.Merge(Enumerable.Range(0, count).Reverse().Select(index => Save(index, count, Problems.Uneven)));
        var whole = Run(Shard.Whole, Problems.Uneven);
        Assert.That(merged.Waits, Is.EqualTo(whole.Waits));
        Assert.That(merged.ToString(), Is.EqualTo(whole.ToString()));
    }

    [Test]
    public void AMissingShardIsNamed() => Assert.That(
        () => BrownianDistribution.Merge(Save(0, 4), Save(2, 4)),
        Throws.InstanceOf<InvalidDataException>().With.Message.EndsWith("missing 2 of its 4 shards: shard 1, shard 3."));

    [Test]
    public void ADuplicateIsNamed()
    {
        var copy = Save(1, 2);
        AssertRefused(() => BrownianDistribution.Merge(Save(0, 2), Save(1, 2), copy), copy, "is a duplicate");
    }

    [TestCaseSource(nameof(OtherProblems))]
    public void AShardOfAnotherProblemIsNamedEvenIfItComesFirst(EscapeProblem other)
    {
        var stranger = Save(0, 3, other);
        AssertRefused(() => BrownianDistribution.Merge(stranger, Save(1, 3), Save(2, 3)), stranger, "another problem");
    }

    [TestCase(2, 9, "its Seed is 9, not 1")]
    [TestCase(3, 1, "one of 3 shards, not of 2")]
    public void AShardOfAnotherRunIsNamed(int count, long seed, string reason)
    {
        var stranger = Save(1, count, seed: seed);
        AssertRefused(() => BrownianDistribution.Merge(Save(0, 2), stranger), stranger, reason);
    }

    [Test]
    public void TheSameFunctionsInAnotherFormAreTheSameProblem() => Assert.That(
        Run(Shard.Whole, Problems.Between(Potential.FromFunction(x => 7 + (2 * Math.Pow(Math.Sin(Math.PI * x), 2))))).ProblemFingerprint,
        Is.EqualTo(Run(Shard.Whole, Problems.Between(new WashboardPotential(2))).ProblemFingerprint));

    [Test]
    public void NothingCannotBeMerged() => Assert.That(() => BrownianDistribution.Merge(), Throws.ArgumentException);

    private static BrownianDistribution Run(Shard shard, EscapeProblem problem, long seed = 1) =>
        new BrownianEstimator { Jumps = 500, TimeLimit = 3, Seed = seed, Shard = shard }.Estimate(problem);

    private string Save(int index, int count, EscapeProblem? problem = null, long seed = 1)
    {
        var path = InFolder(Path.GetRandomFileName());
        Run(new(index, count), problem ?? Problems.Free, seed).Save(path);
        return path;
    }
}
