namespace Wtd.Plotting;

/// <summary>Which axes of a plot against time are logarithmic. On such an axis, ScottPlot's coordinate is log₁₀ of the value.</summary>
public enum AxisScale
{
    /// <summary>Both: shows rise, plateau and tail together, and directions of very different probability.</summary>
    LogLog,

    /// <summary>Time only: shows the shape of the rise.</summary>
    LogTime,

    /// <summary>The value only: an exponential tail is a straight line.</summary>
    LogValue,

    /// <summary>Neither.</summary>
    Linear,
}
