namespace Wtd.Master.General;

internal static class Reachability
{
    /// <summary>The seeds and all states that follow from them, in the order of a breadth-first search.</summary>
    public static List<int> From(IEnumerable<int> seeds, ILookup<int, int> next)
    {
        List<int> found = [.. seeds.Distinct()];
        HashSet<int> seen = [.. found];
        for (var i = 0; i < found.Count; i++)
        {
            found.AddRange(next[found[i]].Where(seen.Add));
        }

        return found;
    }

    public static ILookup<int, int> Successors(this IEnumerable<Transition> transitions) => transitions.ToLookup(t => t.From, t => t.To);

    public static ILookup<int, int> Predecessors(this IEnumerable<Transition> transitions) => transitions.ToLookup(t => t.To, t => t.From);
}
