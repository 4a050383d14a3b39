namespace Wtd.Langevin.Tests;

/// <summary>Unlike <see cref="Progress{T}"/>, it is called on the reporting thread.</summary>
internal sealed class Listener(Action<ProgressReport> listen) : IProgress<ProgressReport>
{
    public void Report(ProgressReport value) => listen(value);
}
