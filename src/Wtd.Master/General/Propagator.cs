using System.Numerics.Tensors;
using Wtd.Numerics;

namespace Wtd.Master.General;

/// <summary>The state of a chain at any time: a series of positive terms for one short step, then repeated squares of it.</summary>
internal sealed class Propagator
{
    // After this many decay times, all but the exponential is lost in the rounding of the logarithm.
    private const double LastDecay = 1e17;

    private readonly Lock _growth = new();
    private readonly double[] _startLn;
    private readonly double _step;
    private readonly LogMatrix _hop;
    private volatile LogMatrix[] _squares;

    public Propagator(AbsorbingChain chain, CancellationToken cancellationToken)
    {
        _startLn = [.. chain.Start.Select(p => Math.Log(p)), double.NegativeInfinity, double.NegativeInfinity];

        // Hops come at a uniform rate, twice that of the fastest state so that staying put is never a small difference.
        double[] totals = [.. chain.Rates.Select(row => row.Sum())];
        var pace = 2 * totals.Max();
        if (!double.IsFinite(16 * pace))
        {
            throw new ToleranceNotMetException("The rates are too large for double precision. Give them in a shorter unit of time.");
        }

        _hop = new([.. chain.Rates.Select((row, i) =>
            row.Select((rate, j) => i == j ? Math.Log(1 - (totals[i] / pace)) : Math.Log(rate) - Math.Log(pace)).ToArray())]);
        _step = 1 / (16 * pace);
        _squares = [ByRows(i => WithinStep([.. _startLn.Select((_, j) => Math.Log(i == j ? 1 : 0))], -Math.Log(16)), cancellationToken)];
        DecayRate = FindDecayRate(cancellationToken);
    }

    public double DecayRate { get; }

    private int Waiting => _startLn.Length - 2;

    /// <summary>ln of the probability of each state at a positive time.</summary>
    public double[] StateLn(double time)
    {
        var remainder = Math.Min(time, LastDecay / DecayRate);
        var beyond = time - remainder;
        var state = _startLn;
        while (remainder >= _step)
        {
            var level = Math.ILogB(remainder) - Math.ILogB(_step);
            level -= Math.ScaleB(_step, level) > remainder ? 1 : 0;
            (state, remainder) = (Square(level, CancellationToken.None).Advance(state), remainder - Math.ScaleB(_step, level));
        }

        state = WithinStep(state, Math.Log(remainder) - Math.Log(16 * _step));
        TensorPrimitives.Subtract(state.AsSpan(0, Waiting), beyond * DecayRate, state);
        return state;
    }

    // Probabilities that sum to 1 again keep rounding from doubling with every square, where it would swamp slow rates.
    private static double[] Normalise(double[] probabilitiesLn)
    {
        TensorPrimitives.Subtract(probabilitiesLn, LogMatrix.SumLn(probabilitiesLn), probabilitiesLn);
        return probabilitiesLn;
    }

    // Sums over the Poisson number of hops until no state gains any more.
    private double[] WithinStep(double[] stateLn, double meanHopsLn)
    {
        double[] sum = [.. stateLn];
        var (gains, weightLn) = (double.IsFinite(meanHopsLn), 0.0);
        for (var hops = 1; gains; hops++)
        {
            (stateLn, weightLn, gains) = (_hop.Advance(stateLn), weightLn + meanHopsLn - Math.Log(hops), false);
            for (var i = 0; i < sum.Length; i++)
            {
                if (stateLn[i] + weightLn - sum[i] > -39)
                {
                    (sum[i], gains) = (LogMath.Add(sum[i], stateLn[i] + weightLn), true);
                }
            }
        }

        return Normalise(sum);
    }

    private LogMatrix ByRows(Func<int, double[]> row, CancellationToken cancellationToken) =>
        new([.. Enumerable.Range(0, _startLn.Length).Select(i =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            return row(i);
        })]);

    // The transition probabilities over 2^level steps.
    private LogMatrix Square(int level, CancellationToken cancellationToken)
    {
        if (level >= _squares.Length)
        {
            lock (_growth)
            {
                while (level >= _squares.Length)
                {
                    var last = _squares[^1];
                    _squares = [.. _squares, ByRows(i => Normalise(last.Advance(last.RowLn(i))), cancellationToken)];
                }
            }
        }

        return _squares[level];
    }

    // The trace is Σ e^(−λt) with no power of t, even where rates coincide.
    private double FindDecayRate(CancellationToken cancellationToken)
    {
        var (traceLn, rate) = (TraceLn(0), double.NaN);
        for (var level = 0; double.IsFinite(Math.ScaleB(_step, level + 1)); level++)
        {
            var (nextLn, previous) = (TraceLn(level + 1), rate);
            (traceLn, rate) = (nextLn, (traceLn - nextLn) / Math.ScaleB(_step, level));
            if (traceLn < -LastDecay || (traceLn < -50 && Math.Abs(rate - previous) <= 1e-14 * rate))
            {
                return rate;
            }
        }

        throw new ToleranceNotMetException("The wait is too long for double precision. Give the rates in a longer unit of time.");

        double TraceLn(int level) => LogMatrix.SumLn([.. Enumerable.Range(0, Waiting).Select(Square(level, cancellationToken).DiagonalLn)]);
    }
}
