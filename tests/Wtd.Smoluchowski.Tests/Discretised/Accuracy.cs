namespace Wtd.Smoluchowski.Tests;

/// <summary>Compares a route that may refuse early times with the Laplace-space solver.</summary>
internal static class Accuracy
{
    public static EscapeProblem Washboard(double depth, double shareOfCriticalTilt = 0) =>
        EscapeProblem.FromWell(new(new WashboardPotential(depth, shareOfCriticalTilt * Math.PI * depth)), 0);

    /// <summary>Densities from a time on must be given, and whatever is given at any time must meet the tolerance.</summary>
    public static void AssertMatchesExact(IWaitingTimeDistribution w, EscapeProblem problem, double tolerance, double densitiesFrom)
    {
        var (error, what) = WorstError(w, problem, densitiesFrom);
        TestContext.Out.WriteLine($"worst error {error:E1}, in the {what}; {w}");
        Assert.That(error, Is.LessThanOrEqualTo(tolerance), what);
    }

    /// <summary>The largest relative error of anything that is not refused.</summary>
    public static (double Error, string What) WorstError(IWaitingTimeDistribution w, EscapeProblem problem, double densitiesFrom)
    {
        var worst = (Error: 0.0, What: "");
        var exact = new SmoluchowskiEstimator().Estimate(problem);
        var (first, last) = (Math.Min(densitiesFrom, exact.FirstPassage.Mean) / 100, 40 / exact.DecayRate);
        var times = MathNet.Numerics.Generate.LogSpaced(40, Math.Log10(first), Math.Log10(last)).Append(densitiesFrom).ToList();
        Same("decay rate", d => Math.Log(d.DecayRate), required: true);
        foreach (var direction in Enum.GetValues<Direction>().Where(direction => exact.Probability(direction) > 0))
        {
            Same("probability", d => d.ProbabilityLn(direction), required: true);
            Same("mean", d => Math.Log(d.Given(direction).Mean), required: true);
            Same("median", d => Math.Log(d.Given(direction).Median));
            Same("early quantile", d => Math.Log(d.Given(direction).InverseCumulativeDistribution(1e-7)));
            foreach (var t in times)
            {
                Same($"density at {t}", d => d.DensityLn(direction, t), required: t >= densitiesFrom);
                Same($"cumulative at {t}", d => Math.Log(d.Given(direction).CumulativeDistribution(t)));
                Same($"survival at {t}", d => d.SurvivalLn(t));
            }
        }

        return worst;

        void Same(string what, Func<IWaitingTimeDistribution, double> ln, bool required = false)
        {
            try
            {
                var (given, expected) = (ln(w), ln(exact));
                var error = given == expected ? 0 : Math.Abs(given - expected);
                worst = error > worst.Error || double.IsNaN(error) ? (error, what) : worst;
            }
            catch (ToleranceNotMetException refusal) when (!required)
            {
                Assert.That(refusal.Message, Does.Contain("SmoluchowskiEstimator"));
            }
        }
    }

    public static void AssertRefuses(Func<object> call, string text) =>
        Assert.That(
            call, Throws.TypeOf<ToleranceNotMetException>().With.Message.Contains(text).And.Message.Contains("SmoluchowskiEstimator"));
}
