using ScottPlot;
using ScottPlot.Plottables;
using Wtd.Plotting.Axes;
using Wtd.Plotting.Series;

namespace Wtd.Plotting;

/// <summary>Puts distributions and histograms on a plot. Each method returns its series, which you may restyle.</summary>
public static class DistributionPlots
{
    private const string TimeLabel = "time t", DensityLabel = "density w(t)";

    /// <summary>Draws the joint density of one direction, or the density of both together.</summary>
    /// <param name="plot">The plot.</param>
    /// <param name="distribution">The distribution. Times at which its route cannot reach its accuracy are left out.</param>
    /// <param name="direction">The side on which the particle leaves; either by default.</param>
    /// <param name="label">The entry in the legend; none by default.</param>
    /// <param name="scale">The axes. By default those that the plot has, or <see cref="AxisScale.LogLog"/> on a new one.</param>
    /// <param name="times">The range of times. By default from the foot of the rise until 99.9% of the waits have ended.</param>
    /// <exception cref="ArgumentException">An argument is null, the range is empty, or the plot already has another scale.</exception>
    /// <exception cref="InvalidOperationException">No wait ends in that direction.</exception>
    public static Scatter AddDensity(
        this Plot plot, IWaitingTimeDistribution distribution, Direction? direction = null, string? label = null,
        AxisScale? scale = null, (double From, double To)? times = null)
    {
        ArgumentNullException.ThrowIfNull(distribution);
        if (direction is not { } side)
        {
            return plot.AddDensity(distribution.FirstPassage, label, scale, times);
        }

        var (given, frame) = (distribution.Given(side), Frame.Of(plot, scale, TimeLabel, DensityLabel));
        return frame.AddLine(frame.Place(TimeCurve.Sample(frame, given, time => distribution.Density(side, time), times)), label);
    }

    /// <summary>Draws a normalised density, such as that of jump durations.</summary>
    /// <inheritdoc cref="AddDensity(Plot, IWaitingTimeDistribution, Direction?, string?, AxisScale?, ValueTuple{double, double}?)"
    ///     path="/param[@name!='direction']|/exception[1]"/>
    public static Scatter AddDensity(
        this Plot plot, ITimeDistribution distribution, string? label = null, AxisScale? scale = null,
        (double From, double To)? times = null)
    {
        ArgumentNullException.ThrowIfNull(distribution);
        var frame = Frame.Of(plot, scale, TimeLabel, DensityLabel);
        return frame.AddLine(frame.Place(TimeCurve.Sample(frame, distribution, distribution.Density, times)), label);
    }

    /// <summary>Draws the probability that the wait has not ended yet.</summary>
    /// <inheritdoc cref="AddDensity(Plot, IWaitingTimeDistribution, Direction?, string?, AxisScale?, ValueTuple{double, double}?)"
    ///     path="/param[@name!='direction']|/exception[1]"/>
    public static Scatter AddSurvival(
        this Plot plot, IWaitingTimeDistribution distribution, string? label = null, AxisScale? scale = null,
        (double From, double To)? times = null)
    {
        ArgumentNullException.ThrowIfNull(distribution);
        var frame = Frame.Of(plot, scale, TimeLabel, "survival S(t)");
        return frame.AddLine(frame.Place(TimeCurve.Sample(frame, distribution.FirstPassage, distribution.Survival, times)), label);
    }

    /// <summary>Draws the automatic histogram of observed waits as points, with 95% confidence intervals as error bars.</summary>
    /// <param name="plot">The plot.</param>
    /// <param name="waits">The observed waits.</param>
    /// <param name="direction">The side on which the particle leaves; either by default.</param>
    /// <param name="label">The entry in the legend; none by default.</param>
    /// <param name="scale">The axes. By default those that the plot has, or <see cref="AxisScale.LogLog"/> on a new one.</param>
    /// <param name="color">Of the points and their bars; by default the next of the plot's palette.</param>
    /// <exception cref="ArgumentException">An argument is null, or the plot already has another scale.</exception>
    public static Scatter AddHistogram(
        this Plot plot, EmpiricalDistribution waits, Direction? direction = null, string? label = null, AxisScale? scale = null,
        Color? color = null)
    {
        ArgumentNullException.ThrowIfNull(waits);
        return plot.AddHistogram(waits.Histogram(direction), label, scale, color);
    }

    /// <summary>Draws bins as points with error bars. A logarithmic axis leaves out empty bins.</summary>
    /// <param name="plot">The plot.</param>
    /// <param name="bins">From <see cref="EmpiricalDistribution.Histogram"/>.</param>
    /// <param name="label">The entry in the legend; none by default.</param>
    /// <param name="scale">The axes. By default those that the plot has, or <see cref="AxisScale.LogLog"/> on a new one.</param>
    /// <param name="color">Of the points and their bars; by default the next of the plot's palette.</param>
    /// <exception cref="ArgumentException">An argument is null, or the plot already has another scale.</exception>
    public static Scatter AddHistogram(
        this Plot plot, IEnumerable<HistogramBin> bins, string? label = null, AxisScale? scale = null, Color? color = null)
    {
        ArgumentNullException.ThrowIfNull(bins);
        var frame = Frame.Of(plot, scale, TimeLabel, DensityLabel);
        var shown = bins.Select(bin => frame.Place([(bin.Center, bin.Lower), (bin.Center, bin.Density), (bin.Center, bin.Upper)]))
            .Where(bar => bar.Length == 3).ToList();
        var ink = color ?? frame.NextColor();
        plot.Add.Plottable(new ErrorBar(
            [.. shown.Select(bar => bar[1].X)], [.. shown.Select(bar => bar[1].Y)], null, null,
            [.. shown.Select(bar => bar[2].Y - bar[1].Y)], [.. shown.Select(bar => bar[1].Y - bar[0].Y)])
        { Color = ink, LineWidth = 1.5f });
        var points = frame.AddLine([.. shown.Select(bar => bar[1])], label, ink);
        (points.LineWidth, points.MarkerSize) = (0, 8);
        return points;
    }
}
