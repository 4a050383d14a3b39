using System.Numerics.Tensors;
using Wtd.Numerics;
using Wtd.Smoluchowski.Arithmetic;

namespace Wtd.Smoluchowski.Transfer;

/// <summary>
/// A panel's transfer for large s, whose cost does not grow with s. With η from 0 to 1 in proportion to ∫dx/√D the equation is
/// f″ = G f′ + z² f, z² = s · crossing time, and f′/f = ±z + Σ rₙ (±z)⁻ⁿ follows order by order from Riccati's equation.
/// </summary>
internal sealed class PanelAsymptotics
{
    /// <summary>No panel's <see cref="Reach"/> is less: below it, halving is cheaper.</summary>
    public const double LeastReach = 64 * 64;

    private const int Orders = 11;
    private const int SourceOrders = 6;
    private const double Negligible = 1e-15;

    private readonly Panel _panel;

    // dξ/dη at the Chebyshev points ξ.
    private readonly double[] _stretch;
    private readonly double[] _integrals;
    private readonly End _left;
    private readonly End _right;

    public PanelAsymptotics(Panel panel)
    {
        _panel = panel;
        var root = Sample(z => Math.Sqrt(panel.Diffusion(z)));
        _stretch = [.. root.Select(value => 2 * value * panel.Distance * panel.Medium.Length / panel.Width)];
        var energy = Sample(panel.Energy);
        var noise = 4e-16 * (1 + energy.Max() + Math.Abs(panel.Medium.Landscape.LowestEnergy));
        var slope = Derivative([.. energy.Zip(root, (u, r) => u - Math.Log(r))], noise);
        var rates = RiccatiSeries(slope);
        _integrals = [.. rates.Select(Integral)];
        Reach = Math.Max(LeastReach, Math.Max(ReachOf(rates[^1], Orders - 1, 1), ReachOf(rates[^2], Orders - 2, 1)));

        // ∫ρf = [αf + βf′], with α and β as series in 1/z².
        List<double[]> alpha = [], beta = [];
        if (panel.HasSource)
        {
            beta.Add([.. Sample(panel.Source).Zip(root, (density, r) => density * r * panel.Distance)]);
            for (var n = 0; n < SourceOrders; n++)
            {
                var derivative = Derivative(beta[n]);
                alpha.Add([.. beta[n].Select((value, i) => -derivative[i] - (slope[i] * value))]);
                beta.Add([.. Derivative(alpha[n]).Select(value => -value)]);
            }

            Reach = Math.Max(Reach, ReachOf(beta[^1], 2 * SourceOrders, beta[0].Max() + double.Epsilon));
        }

        (_left, _right) = (At(0, panel.LeftGauge), At(Chebyshev.Degree, panel.RightGauge));

        End At(int i, double gauge) => new(
            [.. rates.Select(r => r[i])], [0, .. alpha.Select(a => a[i])], [0, .. beta.Select(b => b[i])],
            panel.Distance / root[i] * Math.Exp(energy[i] - gauge));
    }

    /// <summary>The least |z²| at which the series have converged.</summary>
    public double Reach { get; }

    public void Advance(ref Sweep sweep, ComplexVector s, bool rightwards)
    {
        var (entrance, exit, sign) = rightwards ? (_left, _right, 1.0) : (_right, _left, -1.0);
        var z = (s * _panel.CrossingTime).Sqrt();
        var inverse = z.Reciprocal() * sign;
        var (value, slope) = (sweep.Value, sweep.Flux * entrance.SlopePerFlux);

        // Split into the growing and the shrinking solution, and carry the growth as a separate factor.
        var (up, down) = Pair(entrance.Rates);
        var (growth, shrinkage) = Pair(_integrals);
        var inverseGap = (up - down).Reciprocal();
        var growing = (slope - (down * value)) * inverseGap;
        var shrinking = ((up * value) - slope) * inverseGap * (shrinkage - growth).Exp();
        (up, down) = Pair(exit.Rates);
        var (endValue, endSlope) = (growing + shrinking, (up * growing) + (down * shrinking));
        if (_panel.HasSource)
        {
            _panel.AddSource(ref sweep, WideComplex.Of(Boundary(entrance, value, slope) * -1), rightwards);
        }

        var drop = (_panel.Gauge(left: rightwards) - _panel.Gauge(left: !rightwards)) / 2;
        var factor = WideComplex.Exp(growth + drop);
        (endValue, endSlope) = (endValue * factor.Mantissa, endSlope * factor.Mantissa);
        sweep.Rescale(factor.Exponent);
        if (_panel.HasSource)
        {
            _panel.AddSource(ref sweep, WideComplex.Of(Boundary(exit, endValue, endSlope)), !rightwards);
        }

        sweep.MoveTo(endValue, endSlope * (1 / exit.SlopePerFlux));

        (ComplexVector Up, ComplexVector Down) Pair(double[] series) =>
            (z + (inverse.Polynomial(series) * sign), ((inverse * -1).Polynomial(series) * sign) - z);

        ComplexVector Boundary(End end, ComplexVector f, ComplexVector derivative) =>
            ((inverse * inverse).Polynomial(end.Alpha) * f * sign) + ((inverse * inverse).Polynomial(end.Beta) * derivative);
    }

    private static double[] Sample(Func<double, double> function) =>
        [.. Enumerable.Range(0, Chebyshev.Size).Select(i => function(Chebyshev.Node(i, 0, 1)))];

    private static double ReachOf(double[] term, int power, double scale) =>
        Math.Pow(Math.Abs(TensorPrimitives.MaxMagnitude<double>(term)) / scale / Negligible, 2.0 / power);

    private List<double[]> RiccatiSeries(double[] slope)
    {
        List<double[]> rates = [[.. slope.Select(g => g / 2)]];
        for (var n = 0; n < Orders - 1; n++)
        {
            var next = Derivative(rates[n]);
            for (var i = 0; i < next.Length; i++)
            {
                var products = n == 0 ? -rates[0][i] * rates[0][i] : 0;
                for (var k = 1; k < n; k++)
                {
                    products += rates[k][i] * rates[n - k][i];
                }

                next[i] = -(next[i] + products) / 2;
            }

            rates.Add(next);
        }

        return rates;
    }

    // Trailing coefficients at the level of rounding are dropped, or every order would amplify them.
    private double[] Derivative(double[] values, double? noise = null)
    {
        Span<double> coefficients = stackalloc double[Chebyshev.Size];
        Chebyshev.Coefficients(values, coefficients);
        var floor = noise ?? (4e-16 * Math.Abs(TensorPrimitives.MaxMagnitude<double>(values)));
        var length = Chebyshev.Size;
        while (length > 2 && Math.Abs(coefficients[length - 1]) <= floor)
        {
            length--;
        }

        var derivative = Chebyshev.Differentiate(coefficients[..length], 1);
        return [.. _stretch.Select((stretch, i) => stretch * Chebyshev.Evaluate(derivative, Chebyshev.Nodes[i]))];
    }

    private double Integral(double[] values)
    {
        Span<double> coefficients = stackalloc double[Chebyshev.Size];
        Chebyshev.Coefficients([.. values.Zip(_stretch, (value, stretch) => value / stretch)], coefficients);
        return Chebyshev.Evaluate(Chebyshev.Integrate(coefficients, 1), 1);
    }

    private sealed record End(double[] Rates, double[] Alpha, double[] Beta, double SlopePerFlux);
}
