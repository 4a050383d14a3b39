namespace Wtd.Data.Tests;

internal sealed class CancelOnReport(CancellationTokenSource source) : IProgress<ProgressReport>
{
    public void Report(ProgressReport value) => source.Cancel();
}
