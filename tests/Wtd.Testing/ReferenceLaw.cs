namespace Wtd.Testing;

/// <summary>The exact answers for one direction: its probability, its moments, and ln of its joint density at the case's times.</summary>
public sealed record ReferenceLaw(double Probability, double Mean, double Variance, IReadOnlyList<double> DensityLn);
