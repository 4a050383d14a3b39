using Wtd.Testing;

namespace Wtd.Smoluchowski.Tests;

/// <summary>Every value of the 120-digit table, to the tolerance in its README.</summary>
public class ReferenceTests
{
    private static IEnumerable<ReferenceCase> Escapes => ReferenceCase.All.Where(reference => !reference.IsJumpDuration);

    private static IEnumerable<ReferenceCase> JumpDurations => ReferenceCase.All.Where(reference => reference.IsJumpDuration);

    [TestCaseSource(nameof(Escapes))]
    public void EscapeMatches(ReferenceCase reference)
    {
        var w = new SmoluchowskiEstimator().Estimate(reference.Problem);
        var errors = new LogErrors();
        errors.Check("decay rate", Math.Log(w.DecayRate), Math.Log(reference.DecayRate));
        foreach (var direction in reference.Directions)
        {
            errors.Check($"P({direction})", w.ProbabilityLn(direction), Math.Log(reference.Law(direction).Probability));
            CheckLaw(errors, reference, reference.Law(direction), w.Given(direction), t => w.DensityLn(direction, t));
        }

        foreach (var (i, t) in reference.Times.Index())
        {
            errors.Check($"survival({t})", w.SurvivalLn(t), reference.SurvivalLn[i]);
            errors.Check($"cumulative({t})", Math.Log(w.CumulativeDistribution(Direction.Right, t)), reference.CumulativeRightLn[i]);
        }

        errors.Report();
    }

    [TestCaseSource(nameof(JumpDurations))]
    public void JumpDurationMatches(ReferenceCase reference)
    {
        var duration = new SmoluchowskiEstimator().JumpDuration(reference.Process, reference.Left, reference.Right);
        var errors = new LogErrors();
        CheckLaw(errors, reference, reference.JumpDuration, duration, duration.DensityLn);
        errors.Report();
    }

    private static void CheckLaw(
        LogErrors errors, ReferenceCase reference, ReferenceLaw law, ITimeDistribution given, Func<double, double> densityLn)
    {
        errors.Check("mean", Math.Log(given.Mean), Math.Log(law.Mean));
        errors.Check("variance", Math.Log(given.Variance), Math.Log(law.Variance), 10);
        foreach (var (i, t) in reference.Times.Index())
        {
            errors.Check($"density({t})", densityLn(t), law.DensityLn[i]);
        }
    }

    private sealed class LogErrors
    {
        private double _worst;

        public void Check(string name, double actual, double expected, double factor = 1)
        {
            var scale = factor * Math.Max(1, Math.Abs(expected) / 100);
            Assert.That(actual, Is.EqualTo(expected).Within(1e-10 * scale), name);
            _worst = Math.Max(_worst, Math.Abs(actual - expected) / scale);
        }

        public void Report() => TestContext.Out.WriteLine(FormattableString.Invariant($"worst error {_worst:E1}"));
    }
}
