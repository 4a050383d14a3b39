using System.Runtime.CompilerServices;

namespace Wtd;

/// <summary>Argument checks whose messages name the argument and its value.</summary>
internal static class Require
{
    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw OutOfRange(name, value, "a finite number");

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value > 0 && double.IsFinite(value) ? value : throw OutOfRange(name, value, "positive and finite");

    public static double? PositiveOrNull(double? value, string name) => value is { } given ? Positive(given, name) : null;

    public static double NonNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= 0 && double.IsFinite(value) ? value : throw OutOfRange(name, value, "finite and not negative");

    public static double NotNaN(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsNaN(value) ? throw OutOfRange(name, value, "a number") : value;

    public static double Between(double value, double low, double high, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= low && value <= high ? value : throw OutOfRange(name, value, Invariant($"between {low} and {high}"));

    public static int AtLeast(int value, int least, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= least ? value : throw OutOfRange(name, value, Invariant($"at least {least}"));

    public static void Interval(double from, double to)
    {
        if (!(Finite(from) < Finite(to)))
        {
            throw OutOfRange(nameof(to), to, Invariant($"greater than from = {from}"));
        }
    }

    public static double[] AllFinite(IEnumerable<double> values, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(values, name);
        double[] copy = [.. values];
        var bad = Array.FindIndex(copy, value => !double.IsFinite(value));
        return bad < 0 ? copy : throw new ArgumentException(Invariant($"{name}[{bad}] must be finite, but is {copy[bad]}."), name);
    }

    public static ArgumentOutOfRangeException OutOfRange(string name, double value, string requirement) =>
        new(name, Invariant($"{name} must be {requirement}, but is {value}."));
}
