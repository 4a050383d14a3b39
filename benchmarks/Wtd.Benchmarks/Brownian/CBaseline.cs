using System.Diagnostics;
using System.Globalization;

namespace Wtd.Benchmarks.Brownian;

/// <summary>The loops of benchmarks/bd.c, compiled by gcc for this processor.</summary>
internal sealed class CBaseline
{
    private readonly string _program = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());

    public CBaseline() =>
        Execute("gcc", "-O3", "-march=native", "-mprefer-vector-width=512", "-ffast-math", Source(), "-lm", "-o", _program);

    public string Run(string loop, long steps) => Execute(_program, loop, steps.ToString(CultureInfo.InvariantCulture));

    public void Delete() => File.Delete(_program);

    private static string Source()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (Path.Combine(folder.FullName, "benchmarks", "bd.c") is var path && File.Exists(path))
            {
                return path;
            }
        }

        throw new FileNotFoundException($"No folder above {AppContext.BaseDirectory} holds benchmarks/bd.c.");
    }

    private static string Execute(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} failed.");
    }
}
