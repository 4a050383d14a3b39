namespace Wtd.Master.General;

internal static class StationaryState
{
    /// <summary>Proportional to the time spent in each state between two visits to one that is always returned to.</summary>
    /// <exception cref="InvalidOperationException">There is more than one stationary state, or it overflows.</exception>
    public static double[] Of(Transition[] transitions, int states)
    {
        var home = RecurrentState(transitions, states);
        double[][] rates = [.. Enumerable.Range(0, states).Select(_ => new double[states])];
        double[] returns = new double[states], start = new double[states];
        foreach (var (from, to, rate, _) in transitions)
        {
            (to == home ? ref returns[from] : ref rates[from][to]) += rate;
        }

        start[home] = 1;
        if (transitions.All(transition => transition.From != home))
        {
            return start;
        }

        var times = new StateReduction(rates, returns).Occupation(start);
        var cycle = times.Sum();
        return double.IsFinite(cycle) ? [.. times.Select(time => time / cycle)] : throw new InvalidOperationException(Invariant(
            $"State {home} is over 1e308 times rarer than another. Give a likelier state the number 0, or leave the rarest out."));
    }

    private static int RecurrentState(Transition[] transitions, int states)
    {
        var (successors, predecessors) = (transitions.Successors(), transitions.Predecessors());
        for (var home = 0; ;)
        {
            var returning = Reachability.From([home], predecessors);
            if (returning.Count == states)
            {
                return home;
            }

            home = Reachability.From([home], successors).Except(returning).LastOrDefault(-1) is >= 0 and var onward
                ? onward
                : throw new InvalidOperationException(Invariant(
                    $"The long run depends on the start: states {home} and {Enumerable.Range(0, states).Except(returning).First()} " +
                    $"never lead to each other. Connect them, or give the start with From."));
        }
    }
}
