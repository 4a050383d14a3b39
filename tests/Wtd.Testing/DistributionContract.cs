using System.Globalization;

namespace Wtd.Testing;

/// <summary>What holds for every <see cref="IWaitingTimeDistribution"/>. Each kind of result derives a fixture from this.</summary>
public abstract class DistributionContract
{
    private IWaitingTimeDistribution _w = null!;
    private double[] _times = [];

    /// <summary>How closely a smooth quadrature of the density must match the cumulative values, relative to the probability.</summary>
    protected virtual double Tolerance => 1e-8;

    private IEnumerable<Direction> Taken => Enum.GetValues<Direction>().Where(direction => _w.Probability(direction) > 0);

    [OneTimeSetUp]
    public void CreateDistribution()
    {
        _w = Create();
        _times = [.. new[] { 0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98 }.Select(_w.FirstPassage.InverseCumulativeDistribution)];
    }

    [Test]
    public void ProbabilitiesSumToOne() =>
        Assert.That(_w.Probability(Direction.Left) + _w.Probability(Direction.Right), Is.EqualTo(1).Within(1e-9));

    [Test]
    public void EveryWaitHasEndedOrSurvives()
    {
        foreach (var t in _times)
        {
            var ended = _w.CumulativeDistribution(Direction.Left, t) + _w.CumulativeDistribution(Direction.Right, t);
            Assert.That(ended + _w.Survival(t), Is.EqualTo(1).Within(1e-9));
            Assert.That(_w.FirstPassage.CumulativeDistribution(t), Is.EqualTo(ended).Within(1e-9));
        }
    }

    [Test]
    public void DensityIntegratesToTheCumulativeDistribution()
    {
        foreach (var direction in Taken)
        {
            var integral = Quadrature.OverTime(t => _w.Density(direction, t), _times[0], _times[^1]);
            var expected = _w.CumulativeDistribution(direction, _times[^1]) - _w.CumulativeDistribution(direction, _times[0]);
            Assert.That(integral, Is.EqualTo(expected).Within(Tolerance * _w.Probability(direction)));
        }
    }

    [Test]
    public void LogarithmsAndRatiosAgreeWithTheValues()
    {
        foreach (var t in _times)
        {
            var sum = _w.Density(Direction.Left, t) + _w.Density(Direction.Right, t);
            Assert.That(_w.FirstPassage.Density(t), Is.EqualTo(sum).Within(1e-7).Percent);
            Assert.That(_w.Hazard(t) * _w.Survival(t), Is.EqualTo(sum).Within(1e-7).Percent);
            Assert.That(Math.Exp(_w.SurvivalLn(t)), Is.EqualTo(_w.Survival(t)).Within(1e-7).Percent);
            foreach (var direction in Taken)
            {
                Assert.That(Math.Exp(_w.DensityLn(direction, t)), Is.EqualTo(_w.Density(direction, t)).Within(1e-7).Percent);
                Assert.That(
                    _w.Given(direction).Density(t) * _w.Probability(direction), Is.EqualTo(_w.Density(direction, t)).Within(1e-7).Percent);
            }
        }
    }

    [Test]
    public void TimesOutsideTheSupportGiveTheLimits()
    {
        Assert.That(new[] { _w.Survival(-1), _w.Survival(0), _w.Survival(double.PositiveInfinity) }, Is.EqualTo(new[] { 1, 1, 0 }));
        Assert.That(_w.Hazard(double.PositiveInfinity), Is.EqualTo(_w.DecayRate).And.Positive);
        foreach (var direction in Enum.GetValues<Direction>())
        {
            Assert.That(_w.Density(direction, -1), Is.Zero);
            Assert.That(_w.Density(direction, double.PositiveInfinity), Is.Zero);
            Assert.That(_w.CumulativeDistribution(direction, 0), Is.Zero);
            Assert.That(_w.CumulativeDistribution(direction, double.PositiveInfinity), Is.EqualTo(_w.Probability(direction)));
        }
    }

    [Test]
    public void BadArgumentsAreNamed()
    {
        Assert.That(() => _w.Density(Direction.Right, double.NaN), Throws.InstanceOf<ArgumentException>().With.Message.Contains("time"));
        Assert.That(() => _w.Probability((Direction)7), Throws.InstanceOf<ArgumentException>().With.Message.Contains("direction"));
        Assert.That(() => _w.Survival(_times, new double[1]), Throws.ArgumentException.With.Message.Contains("destination"));
    }

    [Test]
    public void SpansGiveTheSameValues()
    {
        var values = new double[_times.Length];
        _w.Density(Direction.Right, _times, values);
        Assert.That(values, Is.EqualTo(_times.Select(t => _w.Density(Direction.Right, t))));
        _w.DensityLn(Direction.Left, _times, values);
        Assert.That(values, Is.EqualTo(_times.Select(t => _w.DensityLn(Direction.Left, t))));
        _w.CumulativeDistribution(Direction.Right, _times, values);
        Assert.That(values, Is.EqualTo(_times.Select(t => _w.CumulativeDistribution(Direction.Right, t))));
        _w.Survival(_times, values);
        Assert.That(values, Is.EqualTo(_times.Select(_w.Survival)));
        _w.SurvivalLn(_times, values);
        Assert.That(values, Is.EqualTo(_times.Select(_w.SurvivalLn)));
        _w.Hazard(_times, values);
        Assert.That(values, Is.EqualTo(_times.Select(_w.Hazard)));
    }

    [Test]
    public void NormalisedDistributionsAreComplete()
    {
        foreach (var d in Taken.Select(_w.Given).Append(_w.FirstPassage))
        {
            Assert.That(
                new[] { d.Mean, d.Variance, d.StdDev, d.Skewness, d.Entropy, d.Median, d.Mode }, Has.All.Matches<double>(double.IsFinite));
            Assert.That(d.Density(d.Mode), Is.GreaterThanOrEqualTo(_times.Max(d.Density) * (1 - 1e-9)));
            foreach (var p in new[] { 0.05, 0.5, 0.95 })
            {
                var quantile = d.InverseCumulativeDistribution(p);
                Assert.That(d.CumulativeDistribution(quantile), Is.EqualTo(p).Within(Tolerance));
                Assert.That(d.Survival(quantile), Is.EqualTo(1 - p).Within(Tolerance));
            }
        }
    }

    [Test]
    public void SamplesFollowTheDistribution()
    {
        const int Count = 4000;
        var d = _w.FirstPassage;
        d.RandomSource = new Random(1);
        var samples = d.Samples().Take(Count).ToArray();

        // Dvoretzky–Kiefer–Wolfowitz: a larger deviation has probability 1e-6.
        var bound = Math.Sqrt(Math.Log(2 / 1e-6) / (2 * Count));
        Assert.That(
            _times.Max(t => Math.Abs((samples.Count(s => s <= t) / (double)Count) - d.CumulativeDistribution(t))), Is.LessThan(bound));
        Assert.That(samples.Average(), Is.EqualTo(d.Mean).Within(5 * d.StdDev / Math.Sqrt(Count)));
    }

    [Test]
    public void ManyThreadsReadTheSameValues()
    {
        var fresh = Create();
        double[] times = [.. Enumerable.Range(0, 400).Select(i => _times[0] * Math.Pow(_times[^1] / _times[0], i / 399.0))];
        var values = new (double, double)[times.Length];
        Parallel.For(0, times.Length, new() { MaxDegreeOfParallelism = 8 }, i => values[^(i + 1)] = Read(fresh, times[^(i + 1)]));
        Assert.That(values, Is.EqualTo(times.Select(t => Read(_w, t))));

        static (double, double) Read(IWaitingTimeDistribution w, double t) => (w.Density(Direction.Right, t), w.Survival(t));
    }

    [Test]
    public void TextIsUsefulAndTheSameInEveryCulture()
    {
        Assert.That(TextIn("de-DE"), Is.EqualTo(TextIn("")).And.Contain("mean"));

        string? TextIn(string culture)
        {
            var before = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = new(culture);
            try
            {
                return _w.ToString();
            }
            finally
            {
                CultureInfo.CurrentCulture = before;
            }
        }
    }

    /// <summary>Makes the distribution under test; the same one on every call.</summary>
    protected abstract IWaitingTimeDistribution Create();
}
