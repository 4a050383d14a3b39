using Wtd.Data.Text;

namespace Wtd.Data.Layouts;

/// <summary>The beginning of a file, from which its layout is detected.</summary>
internal sealed record Head(string Source, IReadOnlyList<Record> Records)
{
    private const int SampleRows = 500;
    private const int SampleLength = 1 << 20;
    private const int MostRecords = 100_000;
    private const int MostLength = 1 << 24;

    public IEnumerable<Record> Comments => Records.Where(record => Lines.IsComment(record.Text));

    public IEnumerable<Record> Content => Records.Where(record => IsContent(record.Text));

    public static Head Read(RecordReader reader, ColumnFileOptions options)
    {
        var firstRow = options.EarliestRow;
        var records = new List<Record>();
        var (rows, rowLength, length) = (0, 0, 0);
        while (rows < SampleRows && (rows < 4 || rowLength < SampleLength) && reader.TryRead(out var text, out var line))
        {
            if (line < firstRow - SampleRows && line != options.HeaderLine)
            {
                continue;
            }

            if (text.Length > ColumnFile.MaxColumns && line >= firstRow && IsContent(text) && !text.Contains('"'))
            {
                CheckWidth(reader.Source, line, LeastWidth(text));
            }

            records.Add(new(line, text.ToString()));
            length += text.Length;
            (rows, rowLength) = line >= firstRow && IsContent(text) ? (rows + 1, rowLength + text.Length) : (rows, rowLength);
            if (records.Count >= MostRecords || length >= MostLength)
            {
                return rows > 0 ? new(reader.Source, records) : throw new ColumnFileException(
                    reader.Source, line, "no row has come yet, only comments and empty lines. Set ColumnFileOptions.FirstDataLine.");
            }
        }

        return new(reader.Source, records);
    }

    public static void CheckWidth(string source, long line, int columns)
    {
        if (columns > ColumnFile.MaxColumns)
        {
            throw new ColumnFileException(source, line, Invariant(
                $"the row has more columns than the limit of {ColumnFile.MaxColumns}. A series belongs in a column, not in a row."));
        }
    }

    // Enough to refuse a row before the work of detecting its separator.
    private static int LeastWidth(ReadOnlySpan<char> text)
    {
        var words = 0;
        foreach (var word in text.SplitAny(" \t"))
        {
            words += text[word].IsEmpty ? 0 : 1;
        }

        return Math.Max(Math.Max(text.Count(','), text.Count(';')), words / 2);
    }

    private static bool IsContent(ReadOnlySpan<char> text) => !Lines.IsComment(text) && !Lines.IsEmpty(text, columns: 1);
}
