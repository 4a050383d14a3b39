using MathNet.Numerics.Interpolation;
using Wtd.Numerics;

namespace Wtd.Potentials;

internal sealed class TabulatedPotential : IPotential
{
    // A wall computed from the table's spacing may miss its end by rounding.
    private const double EndSlack = 1e-12;

    private readonly double[] _positions;
    private readonly IInterpolation _curve;
    private readonly double _changePerPeriod;

    public TabulatedPotential(IReadOnlyList<double> positions, IReadOnlyList<double> energies, bool periodic, bool smooth)
    {
        var (x, u) = (Require.AllFinite(positions), Require.AllFinite(energies));
        if (x.Length < 2 || x.Length != u.Length)
        {
            throw new ArgumentException(
                Invariant($"A table needs two or more positions and as many energies, but has {x.Length} and {u.Length}."),
                    nameof(energies));
        }

        for (var i = 1; i < x.Length; i++)
        {
            if (x[i] <= x[i - 1])
            {
                throw new ArgumentException(
                    Invariant($"positions must ascend strictly, but positions[{i}] = {x[i]} follows {x[i - 1]}."), nameof(positions));
            }
        }

        (_positions, _changePerPeriod, Period) = (x, u[^1] - u[0], periodic ? x[^1] - x[0] : null);
        _curve = smooth ? Spline.Through(x, u, periodic) : LinearSpline.InterpolateSorted(x, u);
    }

    public double? Period { get; }

    public (double From, double To) Domain =>
        Period is null ? (_positions[0], _positions[^1]) : (double.NegativeInfinity, double.PositiveInfinity);

    public double Energy(double x) => _curve.Interpolate(Fold(x, out var periods)) + (periods * _changePerPeriod);

    public double Force(double x) => -_curve.Differentiate(Fold(x, out _));

    public IEnumerable<double> Knots(double from, double to)
    {
        var period = Period ?? 0;
        var first = Period is null ? 0 : Math.Floor((from - _positions[0]) / period);
        var last = Period is null ? 0 : Math.Floor((to - _positions[0]) / period);
        for (var turn = 0L; turn <= last - first; turn++)
        {
            for (var i = 0; i < _positions.Length - 1; i++)
            {
                if (_positions[i] + ((first + turn) * period) is var knot && knot > from && knot < to)
                {
                    yield return knot;
                }
            }
        }
    }

    public override string ToString() => Invariant(
        $"{(Period is null ? "" : "periodic ")}{(_curve is LinearSpline ? "piecewise linear" : "spline")}, " +
        $"{_positions.Length} points from {_positions[0]:G6} to {_positions[^1]:G6}");

    private double Fold(double x, out double periods)
    {
        var (first, last) = (_positions[0], _positions[^1]);
        if (Period is { } period)
        {
            periods = Math.Floor((Require.Finite(x) - first) / period);
            return x - (periods * period);
        }

        periods = 0;
        var slack = EndSlack * (last - first);
        return x >= first - slack && x <= last + slack
            ? x
            : throw Require.OutOfRange(nameof(x), x, Invariant($"within the potential's table, from {first} to {last}"));
    }
}
