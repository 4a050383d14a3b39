namespace Wtd.Smoluchowski.Tests;

/// <summary>Closed forms for u = −v x and D = 1 between absorbing walls at 0 and 1.</summary>
internal static class ConstantDrift
{
    public static DiffusionProcess Process(double drift) => new(Potential.Polynomial([0, -drift]));

    /// <summary>
    /// ln of the density of leaving through the wall at <paramref name="gap"/> from the start, with the drift towards it.
    /// </summary>
    public static double DensityLn(double drift, double gap, double time) =>
        (drift * gap / 2) - (drift * drift * time / 4) + (time < 0.1 ? ImagesLn(gap, time) : ModesLn(gap, time));

    public static double PositionDensityLn(double drift, double start, double x, double time)
    {
        var free = time < 0.1
            ? Math.Log(
                Enumerable.Range(-4, 9).Sum(k => Image(x - start + (2 * k)) - Image(x + start + (2 * k))) / Math.Sqrt(4 * Math.PI * time))
                - (Math.Pow(x - start, 2) / (4 * time))
            : Math.Log(Enumerable.Range(1, 12).Sum(n => 2 * double.SinPi(n * x) * double.SinPi(n * start) * Mode(n, time)))
                - (Math.PI * Math.PI * time);
        return (drift * (x - start) / 2) - (drift * drift * time / 4) + free;

        double Image(double distance) => Math.Exp(-((distance * distance) - Math.Pow(x - start, 2)) / (4 * time));
    }

    // The images pair up so that a start next to the wall cancels nothing.
    private static double ImagesLn(double gap, double time)
    {
        var pairs = Enumerable.Range(1, 4).Sum(k => Math.Exp(-k * (k - gap) / time) * (1 + Math.Exp(-2 * k * gap / time))
            * (gap - (2 * k * Math.Tanh(k * gap / time))));
        return Math.Log((gap + pairs) / Math.Sqrt(4 * Math.PI)) - (1.5 * Math.Log(time)) - (gap * gap / (4 * time));
    }

    private static double ModesLn(double gap, double time) =>
        Math.Log(Enumerable.Range(1, 12).Sum(n => 2 * Math.PI * n * double.SinPi(n * gap) * Mode(n, time))) - (Math.PI * Math.PI * time);

    private static double Mode(int n, double time) => Math.Exp(-((n * n) - 1) * Math.PI * Math.PI * time);
}
