namespace Wtd.Langevin.RareEvents;

/// <summary>A unit of work: <see cref="Walkers"/> walkers repeat one hop for some steps, and then finish the hops they are in.</summary>
/// <param name="Hop">The number of the hop.</param>
/// <param name="Steps">The steps of each walker.</param>
/// <param name="IsTimed">Whether times are recorded too, which costs far more than counting directions.</param>
/// <param name="Stream">Numbers the batch within its run. With the seed, it fixes all its random numbers.</param>
internal readonly record struct Batch(int Hop, int Steps, bool IsTimed, long Stream)
{
    /// <summary>The same at every vector width, so that the width does not change what a seed means.</summary>
    public const int Walkers = 128;
}
