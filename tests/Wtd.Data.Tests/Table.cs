using System.Text;

namespace Wtd.Data.Tests;

/// <summary>Tables written out in a test.</summary>
internal static class Table
{
    public static ColumnFile Of(string text, ColumnFileOptions? options = null) => Of(Encoding.UTF8.GetBytes(text), options);

    public static ColumnFile Of(byte[] bytes, ColumnFileOptions? options = null) => ColumnFile.Read(new MemoryStream(bytes), options);

    public static string Rows(params IEnumerable<double>[] columns)
    {
        var cells = columns.Select(column => column.Select(value => FormattableString.Invariant($"{value}")));
        return string.Join('\n', cells.Aggregate((left, right) => left.Zip(right, (a, b) => a + "," + b))) + "\n";
    }

    public static T WithFile<T>(string text, Func<string, T> use)
    {
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllText(path, text);
            return use(path);
        }
        finally
        {
            File.Delete(path);
        }
    }
}
