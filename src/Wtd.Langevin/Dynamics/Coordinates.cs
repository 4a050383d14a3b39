using Wtd.Problems;

namespace Wtd.Langevin.Dynamics;

/// <summary>Reduced position y and time τ, in which the motion is dy = −V′ dτ + √2 dW with V = u/kT − ½ ln D.</summary>
/// <remarks>
/// dy is proportional to dx/√D (Lamperti's transform). That takes in the drift D′, and leaves noise that is the same everywhere.
/// </remarks>
internal sealed class Coordinates
{
    private const int Cells = 1 << 14;

    private readonly Landscape _landscape;
    private readonly double _origin;
    private readonly double _length;
    private readonly double _from;
    private readonly double _spacing;

    // y at evenly spaced x, if D varies.
    private readonly double[]? _reduced;

    /// <summary>Puts y = 0 at <paramref name="origin"/>. Next to it, y counts in units of <paramref name="length"/>.</summary>
    public Coordinates(Landscape landscape, double origin, double length)
    {
        _landscape = landscape;
        var diffusion = landscape.Diffusion;
        var reference = diffusion[origin];
        (_origin, _length, _from, _spacing) = (origin, length, diffusion.From, (diffusion.To - diffusion.From) / Cells);
        TimeUnit = length * length / reference;
        if (landscape.LeastDiffusion < landscape.GreatestDiffusion)
        {
            _reduced = new double[Cells + 1];
            for (var i = 0; i < Cells; i++)
            {
                _reduced[i + 1] = _reduced[i] + (_spacing / length * Math.Sqrt(reference / diffusion[_from + ((i + 0.5) * _spacing)]));
            }

            var shift = ToReduced(origin);
            _reduced = Array.ConvertAll(_reduced, y => y - shift);
        }
    }

    /// <summary>The user's time per unit of τ.</summary>
    public double TimeUnit { get; }

    public double ToReduced(double x)
    {
        if (_reduced is null)
        {
            return (x - _origin) / _length;
        }

        var place = (x - _from) / _spacing;
        var cell = Math.Clamp((int)place, 0, Cells - 1);
        return double.Lerp(_reduced[cell], _reduced[cell + 1], place - cell);
    }

    public double ToPosition(double y)
    {
        if (_reduced is null)
        {
            return _origin + (y * _length);
        }

        var found = Array.BinarySearch(_reduced, y);
        var cell = Math.Clamp(found < 0 ? ~found - 1 : found, 0, Cells - 1);
        return _from + (_spacing * (cell + ((y - _reduced[cell]) / (_reduced[cell + 1] - _reduced[cell]))));
    }

    public Wall Reduce(Wall wall) => ToReduced(wall.Position) is var y && wall.IsReflecting ? Wall.Reflecting(y) : Wall.Absorbing(y);

    /// <summary>V = U − ½ ln D, the potential in these coordinates, in kT.</summary>
    public double Energy(double y)
    {
        var x = ToPosition(y);
        return _landscape.Energy[x] - (0.5 * Math.Log(_landscape.Diffusion[x] / _landscape.GreatestDiffusion));
    }
}
