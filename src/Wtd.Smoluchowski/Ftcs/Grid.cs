using Wtd.Smoluchowski.Checking;

namespace Wtd.Smoluchowski.Ftcs;

/// <summary>
/// Centred differences of the Smoluchowski equation for f = p e^U on evenly spaced nodes, the walls included. Coefficients are
/// averages over cells, which keeps the second order at kinks. Lengths are in the reach's length, and times in its unit of time.
/// </summary>
internal sealed class Grid
{
    private static readonly (double Offset, double Weight)[] Gauss =
        [(0.5 - Math.Sqrt(0.15), 5 / 18.0), (0.5, 8 / 18.0), (0.5 + Math.Sqrt(0.15), 5 / 18.0)];

    public Grid(Reach reach, int cells)
    {
        (Reach, Cells) = (reach, cells);
        Masses = [.. Enumerable.Range(0, cells + 1).Select(i => Integrate(reach.Weight, Node(i - 0.5), Node(i + 0.5)))];
        Resistances = [.. Enumerable.Range(0, cells).Select(i => Resistance(Node(i), Node(i + 1)))];
        (First, Last) = (reach.Problem.Left.IsReflecting ? 0 : 1, reach.Problem.Right.IsReflecting ? cells : cells - 1);
        StabilityLimit = Enumerable.Range(First, Last - First + 1).Min(i => Masses[i] / (Conductance(i - 1) + Conductance(i)));

        (ToLeft, ToRight) = (new double[cells + 1], new double[cells + 1]);
        var total = Resistances.Sum();
        for (var i = 0; i <= cells; i++)
        {
            ToRight[i] = First == 0 ? 1 : Last == cells || i == 0 ? 0 : ToRight[i - 1] + (Resistances[i - 1] / total);
            ToLeft[^(i + 1)] = Last == cells ? 1 : First == 0 || i == 0 ? 0 : ToLeft[^i] + (Resistances[^i] / total);
        }
    }

    public Reach Reach { get; }

    public int Cells { get; }

    /// <summary>The first node that is not on an absorbing wall.</summary>
    public int First { get; }

    public int Last { get; }

    /// <summary>∫ e^(−U) around each node.</summary>
    public double[] Masses { get; }

    /// <summary>∫ e^U/D from each node to the next.</summary>
    public double[] Resistances { get; }

    /// <summary>The probability of leaving to the left from each node.</summary>
    public double[] ToLeft { get; }

    public double[] ToRight { get; }

    /// <summary>The longest step that takes no more from any node than it holds: Δx²/2D without a force.</summary>
    public double StabilityLimit { get; }

    /// <summary>The inverse resistance of a cell, or 0 beyond the walls.</summary>
    public double Conductance(int cell) => cell >= 0 && cell < Cells ? 1 / Resistances[cell] : 0;

    /// <summary>The probability on each node at t = 0, shared between neighbours so that the splitting probability stays exact.</summary>
    public double[] Start()
    {
        var start = new double[Cells + 1];
        foreach (var (x, probability) in StartQuadrature.Points(Reach.Problem.Start, Enumerable.Range(0, Cells).Select(i => Node(i)), 8))
        {
            var cell = Math.Clamp((int)((x - Reach.From) / Reach.Length * Cells), 0, Cells - 1);
            var (before, after) = (Resistance(Node(cell), x), Resistance(x, Node(cell + 1)));
            start[cell] += probability * after / (before + after);
            start[cell + 1] += probability * before / (before + after);
        }

        return start;
    }

    private double Node(double index) => double.Lerp(Reach.From, Reach.To, Math.Clamp(index / Cells, 0, 1));

    private double Resistance(double from, double to) => Integrate(x => 1 / Reach.Conductivity(x), from, to);

    private double Integrate(Func<double, double> function, double from, double to)
    {
        var (found, sum) = (Array.BinarySearch(Reach.Breaks, from), 0.0);
        for (var next = found < 0 ? ~found : found + 1; from < to; next++)
        {
            var end = next < Reach.Breaks.Length ? Math.Min(Reach.Breaks[next], to) : to;
            foreach (var (offset, weight) in Gauss)
            {
                sum += weight * (end - from) * function(double.Lerp(from, end, offset));
            }

            from = end;
        }

        return sum / Reach.Length;
    }
}
