namespace Wtd.Langevin.Runs;

/// <summary>How a wait ended. The numbers are part of the file format.</summary>
internal enum Outcome : byte
{
    Unfinished = 0,
    Left = 1,
    Right = 2,
    Censored = 3,
}
