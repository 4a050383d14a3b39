namespace Wtd.Langevin.RareEvents;

/// <summary>Places milestones as far apart as the potential allows, and lists the hops between them.</summary>
internal sealed class MilestoneLayout
{
    // Across a gap of this many kT, a given number of hops measures a slope best: (2 + 2 cosh δ)/δ² is least at δ = 2.4.
    private const double MostRise = 2.5;

    // The range of slopes around a gap times its width, in kT. It bounds the number of steps in a hop.
    private const double MostBend = 5;

    // So many hops from the start to a wall make a smooth density out of histograms of hop times.
    private const int HopsToAWall = 8;

    // A spread start closer to a wall than this share of its width counts as touching it.
    private const double Touching = 2e-3;

    private const int MostMilestones = 1500;
    private const double FinestGap = 1e-13;

    private readonly Terrain _terrain;
    private readonly double _leftClearance, _rightClearance;
    private readonly List<double> _positions = [];

    public MilestoneLayout(Terrain terrain, double tolerance, CancellationToken cancellationToken)
    {
        _terrain = terrain;
        var (grid, (first, last)) = (terrain.Grid, terrain.Starts);
        var least = Touching * (last - first);
        double toLeft = grid.Left.IsReflecting ? double.PositiveInfinity : first - grid.Left.Position;
        double toRight = grid.Right.IsReflecting ? double.PositiveInfinity : grid.Right.Position - last;
        (_leftClearance, _rightClearance) = (Math.Max(toLeft, least), Math.Max(toRight, least));
        EarliestTime = Math.Min(toLeft, toRight) < least ? least * least / 8 : 0;
        March(cancellationToken);
        Balance();

        // Absorbing walls end the wait, so no hop starts on them. The ends that are left reflect.
        var (skipped, end) = (grid.Left.IsReflecting ? 0 : 1, _positions.Count - (grid.Right.IsReflecting ? 0 : 1));
        List<Hop> hops = [.. Enumerable.Range(skipped, end - skipped).Select(i => HopFrom(i, tolerance, cancellationToken))];
        List<Entry> entries = [];
        for (var i = 0; i + 1 < _positions.Count; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (terrain.StartsBetween(_positions[i], _positions[i + 1], Hop.SpreadStarts) is ( > 0 and var probability, var starts))
            {
                entries.Add(new(i - skipped, probability));
                hops.Add(new(terrain, _positions[i], starts, _positions[i + 1], tolerance));
            }
        }

        var total = entries.Sum(entry => entry.Probability);
        (Hops, Entries) = ([.. hops], [.. entries.Select(entry => entry with { Probability = entry.Probability / total })]);
    }

    /// <summary>One hop from each milestone, from left to right, and then one for each entry.</summary>
    public Hop[] Hops { get; }

    public Entry[] Entries { get; }

    /// <summary>For a start that touches a wall, the reduced time before which too few hops are made to resolve the density.</summary>
    public double EarliestTime { get; }

    private Hop HopFrom(int index, double tolerance, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var here = _positions[index];
        return index == 0 ? new(_terrain, here, [here], _positions[1], tolerance, only: Direction.Right)
            : index == _positions.Count - 1 ? new(_terrain, _positions[^2], [here], here, tolerance, only: Direction.Left)
            : new(_terrain, _positions[index - 1], [here], _positions[index + 1], tolerance);
    }

    private void March(CancellationToken cancellationToken)
    {
        var (here, end) = _terrain.Range;
        _positions.Add(here);
        for (var width = end - here; here < end; width *= 2)
        {
            cancellationToken.ThrowIfCancellationRequested();
            for (width = Math.Min(width, end - here); !IsFine(here, here + width); width *= 0.93)
            {
                if (width < FinestGap * _terrain.Grid.Width)
                {
                    throw new ToleranceNotMetException(
                        "The start is too close to an absorbing wall to fit milestones between. Move it, or use SmoluchowskiEstimator.");
                }
            }

            // Two even gaps at the end, in place of a full one and a sliver.
            here = width == end - here ? end : here + Math.Min(width, (end - here) / 2);
            _positions.Add(here);
            if (_positions.Count > MostMilestones)
            {
                throw new ToleranceNotMetException(Invariant(
                    $"The potential is so high or so rough that it needs over {MostMilestones} milestones. Move the walls closer, " +
                    $"smooth it, or use SmoluchowskiEstimator."));
            }
        }
    }

    private bool IsFine(double from, double to)
    {
        var (grid, width) = (_terrain.Grid, to - from);
        var room = Math.Min(Room(from - grid.Left.Position, _leftClearance), Room(grid.Right.Position - to, _rightClearance));
        if (width > Math.Min(room, grid.Width / (2 * HopsToAWall)))
        {
            return false;
        }

        var (inside, around) = (_terrain.Slopes(from, to), _terrain.Slopes(from - (width / 2), to + (width / 2)));
        return (Math.Abs(inside.Greatest) + Math.Abs(inside.Least)) / 2 * width <= MostRise
            && (around.Greatest - around.Least) * width <= MostBend;

        // Gaps are even up to the start, and widen beyond it.
        static double Room(double distance, double clearance) => Math.Max(clearance / HopsToAWall, (distance - clearance) / 3);
    }

    // A hop between gaps of very different widths would almost never cross the wide one.
    private void Balance()
    {
        for (var i = 1; i < _positions.Count - 1; i++)
        {
            double left = _positions[i] - _positions[i - 1], right = _positions[i + 1] - _positions[i];
            if (Math.Max(left, right) > 2.5 * Math.Min(left, right))
            {
                _positions.Insert(left > right ? i : i + 1, _positions[i] + (left > right ? -left / 2 : right / 2));
                i = Math.Max(i - 2, 0);
            }
        }
    }
}
