namespace Wtd.Data;

/// <summary>A parameter to be fitted, in the model's units.</summary>
public sealed record FitParameter
{
    /// <summary>Describes the parameter. Give a positive one the lower bound 0: it is then searched on a logarithmic scale.</summary>
    /// <param name="name">How results and messages call it.</param>
    /// <param name="initial">The first guess, strictly between the bounds.</param>
    /// <param name="lower">The least value.</param>
    /// <param name="upper">The greatest value.</param>
    /// <exception cref="ArgumentException">The name is empty, or the guess is not finite and strictly between the bounds.</exception>
    public FitParameter(string name, double initial, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        (Name, Lower, Upper) = (name, lower, upper);
        Initial = initial > lower && initial < upper
            ? initial
            : throw Require.OutOfRange(nameof(initial), initial, Invariant($"strictly between the bounds of {name}, {lower} and {upper}"));
    }

    /// <summary>How results and messages call it.</summary>
    public string Name { get; }

    /// <summary>The first guess.</summary>
    public double Initial { get; }

    /// <summary>The least value.</summary>
    public double Lower { get; }

    /// <summary>The greatest value.</summary>
    public double Upper { get; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Name} from {Initial:G6}, between {Lower:G6} and {Upper:G6}");
}
