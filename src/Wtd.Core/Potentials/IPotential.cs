namespace Wtd;

/// <summary>An energy landscape u(x), in any consistent units. Implementations must be immutable and thread-safe.</summary>
/// <remarks><see cref="Potential"/> makes the usual kinds. A type of your own needs only <see cref="Energy"/>.</remarks>
public interface IPotential
{
    /// <summary>
    /// The length after which the force repeats, or <see langword="null"/>. The energy may drop by a constant per period.
    /// </summary>
    double? Period => null;

    /// <summary>The positions between which the potential is defined, in units of length. All positions by default.</summary>
    (double From, double To) Domain => (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The energy u(x).</summary>
    /// <param name="x">The position, in units of length.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="x"/> is outside <see cref="Domain"/>.</exception>
    double Energy(double x);

    /// <summary>The force −u′(x), in energy per length. By default it is derived numerically, to about eight digits.</summary>
    /// <param name="x">The position, in units of length.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="x"/> is outside <see cref="Domain"/>.</exception>
    double Force(double x) => -Numerics.Differentiation.Derivative(Energy, x);

    /// <summary>The ascending positions at which u or one of its derivatives jumps. Declaring them saves the search for them.</summary>
    /// <param name="from">The lower end of the interval of interest, in units of length.</param>
    /// <param name="to">Its upper end.</param>
    IEnumerable<double> Knots(double from, double to) => [];
}
