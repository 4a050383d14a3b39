using Wtd.Data.Text;

namespace Wtd.Data.Layouts;

/// <summary>The first lines of a file as one separator splits them, and the table that they then form.</summary>
internal sealed class Sample
{
    private readonly bool[] _numeric;

    public Sample(IEnumerable<Record> content, char separator, long firstLine)
    {
        Separator = separator;
        All = [.. content.Select(record => new SampleRow(record, separator))];
        var byWidth = All.Where(row => row.Line >= firstLine && row.NumberLength > 0).GroupBy(row => row.Cells.Length);
        Body = [.. byWidth.MaxBy(rows => (rows.Count(), rows.Sum(row => row.NumberLength))) ?? Enumerable.Empty<SampleRow>()];
        Width = Body.Count > 0 ? Body[0].Cells.Length : 0;
        UsedWidth = Body.Count > 0 ? Body.Max(row => row.UsedWidth) : 0;
        Score = Body.Sum(row => row.NumberLength);
        _numeric = [.. Enumerable.Range(0, Width).Select(i =>
            Body.Count(row => row.IsNumber[i]) is var numbers and > 0
                && 2 * numbers >= Body.Count(row => !NumberText.IsMissing(row.Cells[i])))];
    }

    public char Separator { get; }

    public IReadOnlyList<SampleRow> All { get; }

    /// <summary>The rows with numbers that have the commonest width.</summary>
    public IReadOnlyList<SampleRow> Body { get; }

    public int Width { get; }

    /// <summary>The width without the empty cells after a trailing separator.</summary>
    public int UsedWidth { get; }

    /// <summary>How many characters this separator explains as numbers.</summary>
    public int Score { get; }

    /// <summary>The first row that has numbers or missing values wherever the others have numbers.</summary>
    public SampleRow FirstCleanRow =>
        Body.FirstOrDefault(row => NumericColumns(row).All(i => row.IsNumber[i] || NumberText.IsMissing(row.Cells[i]))) ?? Body[0];

    /// <summary>The columns of a row in which most rows have a number.</summary>
    public IEnumerable<int> NumericColumns(SampleRow row) => Enumerable.Range(0, Math.Min(Width, row.Cells.Length)).Where(i => _numeric[i]);

    public bool HasWidthOfTable(SampleRow row) => row.Cells.Length >= UsedWidth && row.UsedWidth <= Width;
}
