namespace Wtd.Data.Wells;

/// <summary>A peak of a histogram of positions.</summary>
/// <param name="Position">Where it is.</param>
/// <param name="Count">Its height.</param>
/// <param name="SaddleCount">The height of the pass to higher ground; negative for the highest peak.</param>
/// <param name="Neighbour">The position of that higher ground.</param>
internal readonly record struct Peak(double Position, double Count, double SaddleCount, double Neighbour)
{
    public bool IsHighest => SaddleCount < 0;

    /// <summary>The barrier in kT. One sample is added to the saddle, which may have none.</summary>
    public double Depth => Math.Log((Count + 1) / (SaddleCount + 1));
}
