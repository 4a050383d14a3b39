using static Wtd.Smoluchowski.Spectral.SlowModes;

namespace Wtd.Smoluchowski.Spectral;

/// <summary>The rates of a discretisation, and some vectors expanded in its modes.</summary>
internal sealed class Spectrum
{
    public Spectrum(Discretisation space, double[][] vectors, CancellationToken cancellationToken)
    {
        Inverse = space.Inverse();
        var (rates, components) = SymmetricEigen.Decompose(space.Operator(), vectors, cancellationToken);
        var slow = Find(Inverse, rates, space.Reach.Range, cancellationToken);
        for (var n = 0; n < slow.Length; n++)
        {
            (rates[n], components[n]) = (slow[n].Rate, Array.ConvertAll(vectors, vector => Dot(vector, slow[n].Vector)));
        }

        (Rates, Components, SlowCount) = (Array.ConvertAll(rates, rate => rate / space.Reach.TimeUnit), components, slow.Length);
    }

    /// <summary>Ascending, in the user's units.</summary>
    public double[] Rates { get; }

    /// <summary>[n][j]: the component of vector j along mode n.</summary>
    public double[][] Components { get; }

    /// <summary>The number of modes whose components are accurate however small they are.</summary>
    public int SlowCount { get; }

    public double[][] Inverse { get; }
}
