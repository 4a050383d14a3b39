namespace Wtd.Langevin.Runs;

/// <summary>Runs work on several threads, the caller's among them.</summary>
/// <remarks>
/// The others are new threads, which Linux starts on an idle core. In a virtual machine it was seen to wake a thread of the pool
/// on the caller's core, and to leave both there for seconds.
/// </remarks>
internal static class Workers
{
    /// <summary>Calls <paramref name="work"/> once with each index, and returns or throws only when all calls have ended.</summary>
    public static void Run(int count, Action<int> work)
    {
        var others = Task.WhenAll(Enumerable.Range(1, count - 1).Select(index =>
            Task.Factory.StartNew(() => work(index), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
        try
        {
            work(0);
        }
        finally
        {
            others.GetAwaiter().GetResult();
        }
    }
}
