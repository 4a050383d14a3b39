namespace Wtd.Data.Fitting;

/// <summary>Maps the whole real line onto a parameter's range, so that the search need not know about bounds.</summary>
/// <remarks>
/// The distance from a bound is s (cosh z − 1): exponential far from it, and folded at z = 0, so that a maximum on the bound is an
/// ordinary smooth one. A second bound folds z once more, by a sine.
/// </remarks>
internal sealed class Coordinate
{
    // The scale is logarithmic down to this share of the first guess's distance from the bound.
    private const double FoldShare = 0.01;

    private readonly FitParameter _parameter;
    private readonly double _origin;
    private readonly double _scale;
    private readonly double _reach = double.PositiveInfinity;

    public Coordinate(FitParameter parameter)
    {
        _parameter = parameter;
        IsBounded = double.IsFinite(parameter.Lower) || double.IsFinite(parameter.Upper);
        if (!IsBounded)
        {
            (_origin, _scale) = (parameter.Initial, parameter.Initial == 0 ? 1 : Math.Abs(parameter.Initial));
            return;
        }

        _origin = parameter.Initial - parameter.Lower <= 1e3 * (parameter.Upper - parameter.Initial) && double.IsFinite(parameter.Lower)
            ? parameter.Lower
            : parameter.Upper;
        _scale = FoldShare * (parameter.Initial - _origin);
        _reach = Math.Acosh(1 + ((parameter.Upper - parameter.Lower) / Math.Abs(_scale)));
        Start = Math.Acosh(1 + (1 / FoldShare)) is var inner && double.IsFinite(_reach) ? _reach * Math.Asin(inner / _reach) : inner;
    }

    public string Name => _parameter.Name;

    public bool IsBounded { get; }

    public double Start { get; }

    public double Value(double z) => IsBounded
        ? Math.Clamp(_origin + (2 * _scale * Math.Pow(Math.Sinh(Inner(z) / 2), 2)), _parameter.Lower, _parameter.Upper)
        : _origin + (_scale * z);

    public double Slope(double z) => IsBounded ? _scale * Math.Sinh(Inner(z)) * Math.Cos(z / _reach) : _scale;

    /// <summary>How far z is from a place where the parameter is on a bound.</summary>
    public double DistanceFromFold(double z) => IsBounded ? Math.Abs(Math.IEEERemainder(z, _reach * Math.PI / 2)) : double.PositiveInfinity;

    private double Inner(double z) => double.IsFinite(_reach) ? _reach * Math.Sin(z / _reach) : z;
}
