namespace Wtd;

/// <summary>How the two integrals of Kramers' rate, over the well and over the barrier, are evaluated.</summary>
public enum KramersApproximation
{
    /// <summary>By quadrature. This takes any shape, kinks included.</summary>
    Integral,

    /// <summary>With well and barrier as parabolas. The error falls as kT/Δu.</summary>
    Gaussian,

    /// <summary>With the third and fourth derivatives as well. The error falls as (kT/Δu)².</summary>
    FourthOrder,
}
