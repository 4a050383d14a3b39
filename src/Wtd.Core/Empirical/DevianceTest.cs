using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Wtd.Empirical;

/// <summary>
/// Compares the waits that ended with the number expected of those still watched, in cells of time and direction. Counts taken
/// this way are independent and nearly Poisson under any censoring, so that their deviances sum to a χ².
/// </summary>
internal sealed class DevianceTest
{
    // The χ² law holds from about this many expected events per cell.
    private const double LeastExpected = 10;

    private readonly Direction?[] _directions;
    private readonly List<Cell>[] _cells;
    private readonly double _cellSize;
    private double _maxDistance;

    private DevianceTest(LifeTable table, Direction?[] directions, int events)
    {
        _directions = table.Waits.Length > 0 ? directions : throw table.NothingEnded();
        _cells = [.. directions.Select(_ => new List<Cell> { default })];
        _cellSize = Math.Max(LeastExpected, Math.Pow(events, 2.0 / 3) / 2);
    }

    public static GoodnessOfFit Against(LifeTable table, IWaitingTimeDistribution model, int fitted) =>
        new DevianceTest(table, [Direction.Left, Direction.Right], table.Ended)
            .AgainstModel(table, model.SurvivalLn, (direction, time) => model.CumulativeDistribution(direction!.Value, time), fitted);

    public static GoodnessOfFit Against(LifeTable table, IContinuousDistribution model, int fitted) =>
        new DevianceTest(table, [null], table.Ended).AgainstModel(
            table, time => Math.Log(model is ITimeDistribution exact ? exact.Survival(time) : 1 - model.CumulativeDistribution(time)),
            (_, time) => model.CumulativeDistribution(time), fitted);

    /// <summary>Two samples share the events at each time in proportion to the waits that each still watches.</summary>
    public static GoodnessOfFit Against(LifeTable table, LifeTable other, int fitted)
    {
        var test = new DevianceTest(table, [Direction.Left, Direction.Right], Math.Min(table.Ended, other.Ended));
        var difference = new double[2];
        for (int i = 0, j = 0; i < table.Rows.Length && j < other.Rows.Length;)
        {
            var (ours, theirs) = (table.Rows[i], other.Rows[j]);
            var time = Math.Min(ours.Time, theirs.Time);
            var share = ours.Watched / ((double)ours.Watched + theirs.Watched);
            for (var side = 0; side < 2; side++)
            {
                var here = ours.Time == time ? ours.Count(test._directions[side]) : 0;
                var there = theirs.Time == time ? theirs.Count(test._directions[side]) : 0;
                var both = here + there;
                difference[side] += (here * ours.Weight) - (there * theirs.Weight);
                test.Add(side, new(here, both * share, there, both * (1 - share), both * share * (1 - share)), difference[side]);
            }

            (i, j) = (ours.Time == time ? i + 1 : i, theirs.Time == time ? j + 1 : j);
        }

        return test.Result(fitted);
    }

    private GoodnessOfFit AgainstModel(
        LifeTable table, Func<double, double> survivalLn, Func<Direction?, double, double> cumulative, int fitted)
    {
        double[] observed = new double[_directions.Length], before = [.. observed], now = [.. observed], shares = [.. observed];
        Array.Fill(shares, 1.0 / shares.Length);
        var lastSurvivalLn = 0.0;
        foreach (var row in table.Rows)
        {
            var (nowSurvivalLn, growth) = (survivalLn(row.Time), 0.0);
            var expected = double.IsFinite(nowSurvivalLn)
                ? row.Watched * Math.Max(lastSurvivalLn - nowSurvivalLn, 0)
                : double.PositiveInfinity;
            for (var side = 0; side < now.Length; side++)
            {
                now[side] = Math.Max(cumulative(_directions[side], row.Time), before[side]);
                growth += now[side] - before[side];
            }

            for (var side = 0; side < now.Length; side++)
            {
                // Far in the tail the cumulative values no longer change, and the last split stands.
                shares[side] = growth > 0 ? (now[side] - before[side]) / growth : shares[side];
                var part = shares[side] > 0 ? expected * shares[side] : 0;
                _maxDistance = Math.Max(_maxDistance, Math.Abs(observed[side] - now[side]));
                observed[side] += row.Probability(_directions[side]);
                Add(side, new(row.Count(_directions[side]), part, 0, 0, part), observed[side] - now[side]);
            }

            (lastSurvivalLn, before, now) = (nowSurvivalLn, now, before);
        }

        return Result(fitted);
    }

    private void Add(int side, Cell counts, double distance)
    {
        var cells = _cells[side];
        cells[^1] += counts;
        if (cells[^1].Variance >= _cellSize)
        {
            cells.Add(default);
        }

        _maxDistance = Math.Max(_maxDistance, Math.Abs(distance));
    }

    private GoodnessOfFit Result(int fittedParameters)
    {
        foreach (var side in _cells.Where(side => side.Count > 1 && side[^1].Variance < LeastExpected))
        {
            side[^2] += side[^1];
            side.RemoveAt(side.Count - 1);
        }

        // A direction that is neither expected nor seen says nothing.
        var cells = _cells.SelectMany(side => side).Where(cell => cell.Variance > 0.1 || cell.Observed > 0).ToList();
        var (deviance, freedom) = (cells.Sum(cell => cell.Deviance), cells.Count - fittedParameters);
        return freedom > 0
            ? new(double.IsFinite(deviance) ? SpecialFunctions.GammaUpperRegularized(freedom / 2.0, deviance / 2) : 0,
                deviance, freedom, _maxDistance)
            : throw new InvalidOperationException(
                Invariant($"The waits fill {cells.Count} cells: too few to test {fittedParameters} fitted parameters. Observe more."));
    }

    private readonly record struct Cell(double Observed, double Expected, double OtherObserved, double OtherExpected, double Variance)
    {
        public double Deviance => Poisson(Observed, Expected) + Poisson(OtherObserved, OtherExpected);

        public static Cell operator +(Cell a, Cell b) => new(
            a.Observed + b.Observed, a.Expected + b.Expected, a.OtherObserved + b.OtherObserved, a.OtherExpected + b.OtherExpected,
            a.Variance + b.Variance);

        private static double Poisson(double observed, double expected) =>
            double.IsInfinity(expected) ? expected
            : Math.Max(2 * (expected - observed + (observed > 0 ? observed * Math.Log(observed / expected) : 0)), 0);
    }
}
