using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Wtd.Langevin.Runs;

/// <summary>A hash of what a problem's functions do, since a delegate has no identity that outlives the process.</summary>
internal static class ProblemFingerprint
{
    private const int StartSamples = 31;
    private const int EnergySamples = 2048;

    /// <remarks>Values are rounded, so that machines whose mathematical libraries differ in the last bit agree.</remarks>
    public static UInt128 Of(EscapeProblem problem)
    {
        var process = problem.Process;
        var (left, width) = (problem.Left.Position, problem.Right.Position - problem.Left.Position);
        var text = new StringBuilder(Invariant($"{problem.Left.IsReflecting} {problem.Right.IsReflecting}"));
        Add(Math.Log(width));
        Add(left / width);
        for (var i = 0; i < StartSamples; i++)
        {
            // Next to a wall, it is the ratio of distances that counts.
            var start = problem.Start.Quantile((i + 0.5) / StartSamples);
            Add(Math.Log(start - left + double.Epsilon) - Math.Log(problem.Right.Position - start + double.Epsilon));
        }

        var reference = process.ReducedEnergy(left + (width / 2));
        for (var i = 0; i < EnergySamples; i++)
        {
            // An irrational offset keeps the samples off round positions, where ties in rounding gather.
            var x = left + (width * (i + (1 / Math.E)) / EnergySamples);
            Add(process.ReducedEnergy(x) - reference);
            Add(Math.Log(process.Diffusion(x)));
        }

        return BinaryPrimitives.ReadUInt128LittleEndian(SHA256.HashData(Encoding.ASCII.GetBytes(text.ToString())));

        void Add(double value) => text.Append(Invariant($" {(long)Math.Round(value * (1 << 20))}"));
    }
}
