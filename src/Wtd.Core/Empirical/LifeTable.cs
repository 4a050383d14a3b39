namespace Wtd.Empirical;

/// <summary>The Aalen–Johansen estimate: at each time, the waits still watched share the probability that is left.</summary>
internal sealed class LifeTable
{
    private readonly ExponentialTail? _tail;

    public LifeTable(Wait[] waits)
    {
        Waits = waits;
        double[] times = [.. waits.Select(wait => wait.Time)];
        Direction?[] directions = [.. waits.Select(wait => wait.Direction)];
        Array.Sort(times, directions);
        var rows = new List<Row>(waits.Length);
        var weight = 1.0 / times.Length;
        for (var i = 0; i < times.Length;)
        {
            var (first, left, right) = (i, 0, 0);
            for (; i < times.Length && times[i] == times[first]; i++)
            {
                left += directions[i] == Direction.Left ? 1 : 0;
                right += directions[i] == Direction.Right ? 1 : 0;
            }

            rows.Add(new(times[first], times.Length - first, left, right, weight));
            Ended += left + right;

            // Censored waits hand their weight on to those still watched, or at the end to the tail.
            var (survivors, watched) = (times.Length - first - left - right, times.Length - i);
            (weight, Unobserved) = watched > 0 ? (weight * ((double)survivors / watched), 0) : (0.0, weight * survivors);
        }

        Rows = [.. rows];
        Times = [.. rows.Select(row => row.Time)];
        _tail = Ended > 0 ? ExponentialTail.Fit(Rows, Ended) : null;
    }

    /// <summary>The waits in their original order.</summary>
    public Wait[] Waits { get; }

    /// <summary>One row for each distinct time, ascending.</summary>
    public Row[] Rows { get; }

    public double[] Times { get; }

    /// <summary>How many waits were seen to end.</summary>
    public int Ended { get; }

    /// <summary>The probability of a wait longer than <see cref="End"/>.</summary>
    public double Unobserved { get; } = 1;

    /// <summary>The longest time for which any wait was watched.</summary>
    public double End => Times.Length > 0 ? Times[^1] : 0;

    public ExponentialTail Tail => _tail ?? throw NothingEnded();

    public InvalidOperationException NothingEnded() => new(Invariant(
        $"None of the {Waits.Length} waits was seen to end, so there is no estimate. Observe for longer, or combine with a longer run."));

    /// <summary>The number of rows at or before a time.</summary>
    public int RowsUpTo(double time) => Array.BinarySearch(Times, time) is var index && index >= 0 ? index + 1 : ~index;

    /// <summary>The standard error of the mean of a function that is linear in time, the fitted tail's share included.</summary>
    public double StandardError(Func<double, Direction, double> value)
    {
        var (tail, typical) = (Tail, End + (1 / Tail.Rate));
        var beyond = InTail(typical);

        // One more event in the tail's range moves the tail's split towards its own direction, and shortens the tail.
        var shortening = beyond - InTail(End);
        double Influence(double time, Direction direction) =>
            time > tail.Start ? Unobserved * (value(typical, direction) - beyond - shortening) / tail.Count : 0;
        return Math.Sqrt(Variance(Rows, value, beyond, Influence));

        double InTail(double time) =>
            (tail.Share(Direction.Left) * value(time, Direction.Left)) + (tail.Share(Direction.Right) * value(time, Direction.Right));
    }

    /// <summary>
    /// The delta-method variance that some rows give to a mean: each row's counts are multinomial, given the rows before.
    /// </summary>
    /// <param name="rows">Consecutive rows.</param>
    /// <param name="value">What is averaged.</param>
    /// <param name="later">Its mean over the waits that outlast these rows.</param>
    /// <param name="influence">Any further change in the mean from one more event.</param>
    public static double Variance(
        ReadOnlySpan<Row> rows, Func<double, Direction, double> value, double later, Func<double, Direction, double>? influence = null)
    {
        var variance = 0.0;
        for (var i = rows.Length - 1; i >= 0; i--)
        {
            var (time, watched, left, right, weight) = rows[i];
            double leftExcess = value(time, Direction.Left) - later, rightExcess = value(time, Direction.Right) - later;
            var leftEffect = (weight * leftExcess) + (influence?.Invoke(time, Direction.Left) ?? 0);
            var rightEffect = (weight * rightExcess) + (influence?.Invoke(time, Direction.Right) ?? 0);
            var sum = (left * leftEffect) + (right * rightEffect);
            variance += Math.Max((left * leftEffect * leftEffect) + (right * rightEffect * rightEffect) - (sum * sum / watched), 0);
            later += ((left * leftExcess) + (right * rightExcess)) / watched;
        }

        return variance;
    }

    /// <summary>
    /// What happened at one time. <c>Watched</c> waits lasted at least this long; each stands for a probability <c>Weight</c>.
    /// </summary>
    public readonly record struct Row(double Time, int Watched, int Left, int Right, double Weight)
    {
        /// <summary>How many waits ended in one direction, or in either.</summary>
        public int Count(Direction? direction) => direction?.Choose(Left, Right) ?? (Left + Right);

        public double Probability(Direction? direction) => Count(direction) * Weight;
    }
}
