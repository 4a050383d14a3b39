using Wtd.Numerics;
using Wtd.Potentials;

namespace Wtd.Problems;

/// <summary>Finds a well and its neighbours in a potential whose length scale is unknown.</summary>
internal static class WellFinder
{
    // All in kT.
    private const double ConfiningHeight = 40;
    private const double LargestStride = 0.25;
    private const double SearchHeight = 2000;

    public static (Wall Left, double Bottom, Wall Right) Find(DiffusionProcess process, double near)
    {
        var potential = process.Potential;
        if (!double.IsFinite(potential.Energy(near)))
        {
            throw new ArgumentException(Invariant($"The potential is {potential.Energy(near)} at near = {near}."), nameof(near));
        }

        var (from, to) = potential.Period is { } period
            ? (near - (2.6 * period), near + (2.6 * period))
            : (Explore(process, near, -1), Explore(process, near, 1));
        var extrema = Extrema.Find(potential, from, to);
        if (Extrema.MinimumBelow(extrema, near) is not { } bottom)
        {
            throw new ArgumentException(
                Invariant($"There is no well at near = {near}: going downhill from there finds no minimum in the potential, " +
                    $"{potential}. Give the walls and the start yourself."), nameof(near));
        }

        var position = extrema[bottom].Position;
        if (extrema.Count == 1)
        {
            throw new ArgumentException(
                Invariant($"The well at {position} has no neighbouring minimum to jump to. Give the walls yourself."), nameof(near));
        }

        return (Side(-1, from, potential.Domain.From), position, Side(1, to, potential.Domain.To));

        Wall Side(int sign, double reached, double domainEnd)
        {
            if (Has(bottom + (2 * sign)))
            {
                return extrema[bottom + (2 * sign)].Position;
            }

            if (Has(bottom + sign))
            {
                return reached == domainEnd ? reached : throw new ArgumentException(
                    Invariant($"Beyond the barrier at {extrema[bottom + sign].Position} the potential has no further minimum, " +
                        $"so the well at {position} has no neighbour there. Give the walls yourself."), nameof(near));
            }

            var height = process.ReducedEnergy(extrema[bottom - sign].Position) + ConfiningHeight;
            return process.ReducedEnergy(reached) >= height
                ? Wall.Reflecting(Bisection.Find(x => process.ReducedEnergy(x) >= height, position, reached))
                : reached == domainEnd ? Wall.Reflecting(reached)
                : throw new ArgumentException(
                    Invariant($"The well at {position} is open towards {reached}: the potential neither confines the particle " +
                        $"nor has another minimum there. Give the walls yourself."), nameof(near));
        }

        bool Has(int index) => index >= 0 && index < extrema.Count;
    }

    // Walks until it is past two minima, the potential has run away, or the domain ends. Returns how far it came.
    private static double Explore(DiffusionProcess process, double near, int sign)
    {
        var end = sign < 0 ? process.Potential.Domain.From : process.Potential.Domain.To;
        double x = near, energy = process.ReducedEnergy(near), turn = energy;
        var step = Math.Max(Math.Abs(near) * 1e-12, 1e-60);
        var (trend, minima, turnedAt, changedAt) = (0, 0, energy, near);
        for (var i = 0; i < 200_000 && x != end && Math.Abs(x) < 1e60 && Math.Abs(energy - turnedAt) < SearchHeight; i++)
        {
            var next = sign < 0 ? Math.Max(x - step, end) : Math.Min(x + step, end);
            var nextEnergy = process.ReducedEnergy(next);
            var canShrink = step > 1e-12 * Math.Max(Math.Abs(x), Math.Abs(x - near)) && step > 1e-60;
            if (!(Math.Abs(nextEnergy - energy) <= LargestStride) && canShrink)
            {
                step /= 2;
                continue;
            }

            if (!double.IsFinite(nextEnergy))
            {
                break;
            }

            changedAt = Math.Abs(nextEnergy - energy) > 1e-9 ? next : changedAt;
            (x, energy, step) = (next, nextEnergy, step * 1.05);
            if ((energy - turn) * trend > 0)
            {
                turn = energy;
            }
            else if (Math.Abs(energy - turn) > 1e-6 + (1e-9 * Math.Abs(energy)))
            {
                (turnedAt, turn, minima, trend) = (turn, energy, minima + (trend < 0 ? 1 : 0), Math.Sign(energy - turn));
                if (minima == 2)
                {
                    return x;
                }
            }
        }

        // A potential that levels off is cut where it did so, which keeps the wells resolvable.
        return x == end || changedAt == near ? x : changedAt;
    }
}
