namespace Wtd.Langevin.RareEvents;

/// <summary>The starts in one gap, whose first hop takes them to a milestone.</summary>
/// <param name="Below">The number of the milestone on their left; −1 for the absorbing wall.</param>
/// <param name="Probability">Their share of all starts.</param>
internal readonly record struct Entry(int Below, double Probability);
