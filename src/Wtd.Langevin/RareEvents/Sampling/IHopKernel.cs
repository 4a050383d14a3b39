namespace Wtd.Langevin.RareEvents;

/// <summary>Simulates batches on one thread.</summary>
internal interface IHopKernel
{
    HopTally Run(Hop hop, Batch batch, long seed, CancellationToken cancellationToken);
}
