namespace Wtd;

/// <summary>Watches one unbroken stretch of a trajectory, a sample at a time.</summary>
public interface IJumpDetector
{
    /// <summary>Takes the next sample, and returns the jump that it completes, if any.</summary>
    /// <param name="point">Finite, later than the one before, and already unwrapped if the coordinate is periodic.</param>
    Jump? Observe(TrajectoryPoint point);
}
