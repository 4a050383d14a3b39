namespace Wtd.Langevin.Kernels;

/// <summary>A walker's first arrival at a wall within a block.</summary>
/// <param name="Lane">The walker.</param>
/// <param name="Step">How many steps of the block came before the one in which it arrived.</param>
/// <param name="Direction">Which wall.</param>
/// <param name="Before">Its distance from that wall before the step.</param>
/// <param name="After">Its distance after the step, on either side.</param>
internal readonly record struct Crossing(int Lane, int Step, Direction Direction, double Before, double After);
