using MathNet.Numerics.Distributions;
using Wtd.Langevin;
using Wtd.Smoluchowski;

namespace Wtd.Data.Tests.Fitting;

public class MaximumLikelihoodTests
{
    private const int Count = 400;

    private static readonly MaximumLikelihood Exact = new(new SmoluchowskiEstimator());
    private static readonly FitParameter[] DriftParameters = [new("v", 0), new("D", 0.1, lower: 0)];

    // A drift of 2 with D = 0.5 over a distance of 1 gives inverse Gaussian waits, whose estimates are known in closed form.
    private static readonly Wait[] Drifting =
        [.. InverseGaussian.Samples(new Random(1), 0.5, 1).Take(Count).Select(time => new Wait(time, Direction.Right))];

    private static readonly double Mean = Drifting.Average(wait => wait.Time);
    private static readonly double Diffusion = Drifting.Average(wait => (1 / wait.Time) - (1 / Mean)) / 2;

    [TestCase(0, 0.1, 1)]
    [TestCase(20, 30, 1)]
    [TestCase(0, 0.1, 1e-12)]
    public void MatchesTheClosedFormEstimatesAndErrors(double drift, double diffusion, double unit)
    {
        var fit = Exact.Fit(Drifting, p => Drift(p[0] / unit, p[1] / unit), [new("v", drift * unit), new("D", diffusion * unit, lower: 0)]);
        Assert.That(fit["v"].Value / unit, Is.EqualTo(1 / Mean).Within(1e-3).Percent);
        Assert.That(fit["D"].Value / unit, Is.EqualTo(Diffusion).Within(2e-3).Percent);
        Assert.That(fit["v"].StandardError / unit, Is.EqualTo(Math.Sqrt(2 * Diffusion / (Mean * Count))).Within(0.1).Percent);
        Assert.That(fit["D"].StandardError / unit, Is.EqualTo(Diffusion * Math.Sqrt(2.0 / Count)).Within(0.1).Percent);
        Assert.That(fit.Covariance("v", "D") / (fit["v"].StandardError * fit["D"].StandardError), Is.Zero.Within(1e-3));
        var maximum = Drifting.Sum(wait => InverseGaussian.PDFLn(Mean, 0.5 / Diffusion, wait.Time));
        Assert.That(fit.LogLikelihood, Is.EqualTo(maximum).Within(1e-6));
        Assert.That(fit.Aic, Is.EqualTo(4 - (2 * maximum)).Within(2e-6));
    }

    [Test]
    public void ReportsAMaximumOnABound([Values] bool lower)
    {
        var bound = lower ? 3 : 1.5;
        var fit = Exact.Fit(Drifting, p => Drift(p[0], p[1]), [lower ? new("v", 4, lower: 3) : new("v", 1, 0, 1.5), DriftParameters[1]]);
        Assert.That(fit["v"].Value, Is.EqualTo(bound).Within(1e-6));
        Assert.That(fit.Parameters.Select(parameter => parameter.IsAtBound), Is.EqualTo(new[] { true, false }));
        var spread = Drifting.Average(wait => Math.Pow(1 - (bound * wait.Time), 2) / wait.Time) / 2;
        Assert.That(fit["D"].Value, Is.EqualTo(spread).Within(0.01).Percent);
    }

    [Test]
    public void AllowsForCensoringAndADelay()
    {
        var waits = Drifting.Select(wait => wait.Time < 0.6 ? new Wait(wait.Time + 0.3, Direction.Right) : Wait.Censored(0.9));
        var fitter = new MaximumLikelihood(new SmoluchowskiEstimator()) { Delay = new("delay", 0.1, lower: 0) };
        var fit = fitter.Fit(waits, p => Drift(p[0], p[1]), DriftParameters);
        AssertRecovers(fit, 2, 0.5, 0.3);
        var law = new InverseGaussian(1 / fit["v"].Value, 0.5 / fit["D"].Value);
        var expected = waits.Sum(wait =>
            wait.IsCensored ? Math.Log(1 - law.CumulativeDistribution(wait.Time - fit.Delay)) : law.DensityLn(wait.Time - fit.Delay));
        Assert.That(fit.LogLikelihood, Is.EqualTo(expected).Within(1e-6));
    }

    [Test]
    public void RecoversASimulatedWashboard()
    {
        static EscapeProblem Washboard(IReadOnlyList<double> p) => EscapeProblem.FromWell(new(new WashboardPotential(p[0], p[1]), p[2]), 0);
        var simulated = new BrownianEstimator { Jumps = 4000, Seed = 1 }.Estimate(Washboard([3, 1, 0.5]));
        var fit = Exact.Fit(simulated.Waits, Washboard, [new("depth", 1, lower: 0), new("tilt", 0), new("D", 2, lower: 0)]);
        AssertRecovers(fit, 3, 1, 0.5);
        Assert.That(fit.Parameters.Select(parameter => parameter.StandardError / parameter.Value), Is.All.LessThan(0.06));
        Assert.That(simulated.GoodnessOfFit(fit.Distribution, 3).PValue, Is.GreaterThan(1e-3));
    }

    [Test]
    public void WorksThroughAnotherEstimator()
    {
        static EscapeProblem Slit(IReadOnlyList<double> p) => new(new(Potential.Polynomial(0), p[0]), -1, 0, 1);
        Wait[] waits = [.. Drifting.Select(wait => new Wait(0.2 + wait.Time, wait.Direction))];
        var spectral = new MaximumLikelihood(new SpectralEstimator()).Fit(waits, Slit, [new("D", 1, lower: 0)]);
        Assert.That(spectral["D"].Value, Is.EqualTo(Exact.Fit(waits, Slit, [new("D", 1, lower: 0)])["D"].Value).Within(1e-3).Percent);
    }

    [Test]
    public void NamesTheParametersThatTheWaitsDoNotDetermine()
    {
        Assert.That(
            () => Exact.Fit(Drifting, p => Drift(p[0], p[1] + (p[2] * p[2])), [.. DriftParameters, new("extra", 0.3, lower: 0)]),
            Throws.TypeOf<ToleranceNotMetException>().With.Message.Contains("determine D and extra"));
        Assert.That(
            () => Exact.Fit(Drifting, p => Drift(p[0], p[1]), [.. DriftParameters, new("unused", 0)]),
            Throws.TypeOf<ToleranceNotMetException>().With.Message.Contains("determine unused"));
    }

    [Test]
    public void FailsClearlyWhenItDoesNotConverge()
    {
        var hasty = new MaximumLikelihood(new SmoluchowskiEstimator()) { MaxIterations = 1 };
        Assert.That(
            () => hasty.Fit(Drifting, p => Drift(p[0], p[1]), DriftParameters),
            Throws.TypeOf<ToleranceNotMetException>().With.Message.Contains("MaxIterations"));
        Assert.That(
            () => Exact.Fit(Drifting, p => p[0] < 1 ? Drift(p[0], p[1]) : throw new ArgumentException("Too fast."), DriftParameters),
            Throws.TypeOf<ToleranceNotMetException>().With.Message.Contains("did not converge").And.Message.Contains("Too fast."));
    }

    [Test]
    public void RefusesBadInputAtOnce()
    {
        static EscapeProblem OneWay(IReadOnlyList<double> p) => new(new(Potential.Polynomial(0), p[0]), -1, 0, Wall.Reflecting(1));
        FitParameter[] one = [DriftParameters[1]];
        Assert.That(() => Exact.Fit(Drifting, OneWay, one), Throws.ArgumentException.With.Message.Contains("waits[0]"));
        Assert.That(() => Exact.Fit([Wait.Censored(1)], OneWay, one), Throws.ArgumentException.With.Message.Contains("there are 0"));
        Assert.That(() => Exact.Fit(Drifting, OneWay, [.. one, .. one]), Throws.ArgumentException.With.Message.Contains("D, D"));
        var late = new MaximumLikelihood(new SmoluchowskiEstimator()) { Delay = new("delay", 5) };
        Assert.That(() => late.Fit(Drifting, OneWay, one), Throws.ArgumentException.With.Message.Contains("shortest wait"));
        Assert.That(() => new FitParameter("D", 0, lower: 0), Throws.TypeOf<ArgumentOutOfRangeException>());
    }

    [Test]
    public void StopsWhenCancelled()
    {
        using var source = new CancellationTokenSource();
        var fitter = new MaximumLikelihood(new SmoluchowskiEstimator()) { Progress = new CancelOnReport(source) };
        Assert.That(
            () => fitter.Fit(Drifting, p => Drift(p[0], p[1]), DriftParameters, source.Token),
            Throws.InstanceOf<OperationCanceledException>());
    }

    // The left wall is too far away to matter.
    private static EscapeProblem Drift(double velocity, double diffusion) =>
        new(new DiffusionProcess(Potential.Polynomial(0, -velocity / diffusion), diffusion), -10, 0, 1);

    private static void AssertRecovers(FitResult fit, params double[] truth) =>
        Assert.That(
            fit.Parameters.Select((parameter, i) => Math.Abs(parameter.Value - truth[i]) / parameter.StandardError), Is.All.LessThan(3));
}
