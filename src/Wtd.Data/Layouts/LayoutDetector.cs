using System.Text.RegularExpressions;
using Wtd.Data.Text;

namespace Wtd.Data.Layouts;

/// <summary>Finds where the rows begin and how their numbers are written. In doubt a line is a row, so that a fault is reported.</summary>
internal static partial class LayoutDetector
{
    public static Layout Detect(Head head, ColumnFileOptions options)
    {
        var sample = SeparatorDetector.Detect(head, options);
        Head.CheckWidth(head.Source, sample.Body[0].Line, sample.UsedWidth);
        var notes = new List<string>();
        var firstLine = options.FirstDataLine ?? FirstRow(head, sample, options, notes).Line;
        SampleRow[] above = [.. sample.All.Where(row => row.Line < firstLine)];
        var header = HeaderDetector.Detect(head, sample, firstLine, options, out var headerLine);
        if (above.Where(row => row.Line != headerLine).ToList() is [var title, ..] skipped)
        {
            notes.Add(Invariant($"Titles or units passed over above the rows: {skipped.Count}, " +
                $"the first on line {title.Line}, {ColumnFileException.Quote(title.Text)}."));
        }

        return new(
            sample.Separator, options.DecimalSeparator ?? DecimalMark(head.Source, sample, firstLine), firstLine, header,
            [.. above.Where(row => row.NumberLength == 0 || row.Line == headerLine).Select(row => row.Text.Trim())],
            IsLog: sample.Separator == Cells.Blanks && above.Length == 0 && head.Comments.Any(), notes);
    }

    private static SampleRow FirstRow(Head head, Sample sample, ColumnFileOptions options, List<string> notes)
    {
        var clean = sample.FirstCleanRow;
        var above = sample.All.Where(row => row.Line < clean.Line && row.Line > (options.HeaderLine ?? 0)).ToList();
        var doubtful = above[(above.FindLastIndex(row => !MayBeRow(sample, row)) + 1)..];
        var text = above[..^doubtful.Count];
        if (options.HeaderLine is not null || text.Any(row => sample.HasWidthOfTable(row) && row.UsedWidth >= sample.UsedWidth)
            || ProgramHeaders.HasFields(head))
        {
            return doubtful.FirstOrDefault(row => row.IsNumber[0] || !IsUnits(sample, row)) ?? clean;
        }

        // With no other header, "time,1,2" is one, and "Rate 100" is a title.
        var first = doubtful.FirstOrDefault(row => row.IsNumber[0] || NumberText.IsMissing(row.Cells[0]) || !IsName(row.Cells[0])) ?? clean;
        return first == clean && above.Count == 0 && IsPandasHeader(sample, notes) ? sample.Body[1] : first;
    }

    private static bool IsName(string cell) =>
        cell.Any(char.IsLetter) && !Mistyped().IsMatch(cell) && !NumberText.StartsWithSpreadsheetError(cell);

    private static bool IsUnits(Sample sample, SampleRow row) =>
        sample.Width > 1 && HeaderDetector.IsUnits(row.Cells.Select(cell => cell == "1" ? "" : cell));

    private static bool MayBeRow(Sample sample, SampleRow row) => row.Cells.All(cell => NumberText.IsMissing(cell))
        || (sample.Width == 1 && Mistyped().IsMatch(row.Text))
        || sample.NumericColumns(row).Any(i =>
            row.IsNumber[i] || Mistyped().IsMatch(row.Cells[i]) || NumberText.StartsWithSpreadsheetError(row.Cells[i]));

    // pandas numbers the columns that have no name: ",0,1" with its index, and "0,1,2" without.
    private static bool IsPandasHeader(Sample sample, List<string> notes)
    {
        var first = sample.Body[0];
        var names = first.Cells[0].Length == 0 ? first.Cells[1..] : first.Cells;
        if (sample.Body.Count < 2 || (sample.Separator == Cells.Blanks && sample.Width > 1)
            || !names.SequenceEqual(Enumerable.Range(0, names.Length).Select(i => Invariant($"{i}"))))
        {
            return false;
        }

        if (names.Length < first.Cells.Length)
        {
            return sample.Body[1].Cells[0].Length > 0;
        }

        var cells = sample.Body.Skip(1).SelectMany(row => row.Cells).Where(cell => cell.Length > 0).ToList();
        if (!cells.TrueForAll(cell => cell.AsSpan().ContainsAny('.', 'e')))
        {
            return false;
        }

        var isHeader = names.Length > 2 || (names.Length == 2 && cells.Exists(cell => cell.EndsWith(".0", StringComparison.Ordinal)));
        notes.Add(Invariant($"Line {first.Line}, {ColumnFileException.Quote(first.Text)}, was read as " +
            $"{(isHeader ? "the column numbers that pandas writes" : "a row, though pandas writes such a header")}. " +
            $"If that is wrong, set ColumnFileOptions.HeaderLine = {(isHeader ? 0 : first.Line)}."));
        return isHeader;
    }

    private static char DecimalMark(string source, Sample sample, long firstLine)
    {
        var numbers = sample.Body.Where(row => row.Line >= firstLine)
            .SelectMany(row => sample.NumericColumns(row).Where(i => row.IsNumber[i]), (row, i) =>
                (row.Line, Column: i, Text: row.Cells[i]))
            .ToList();
        var (points, commas) = (numbers.Count(cell => Proves('.', cell.Text)), numbers.Count(cell => Proves(',', cell.Text)));
        if (points + commas > 0)
        {
            return commas > points ? ',' : '.';
        }

        // What is left looks like 1,234 or 1.234. Semicolons go with decimal commas, and all else with decimal points. A program
        // that writes 950 without decimals does not write 1.200 for 1.2.
        var isSemicolon = sample.Separator == ';';
        var wholeColumns = numbers.Where(cell => cell.Text.TrimStart('-').All(char.IsDigit)).Select(cell => cell.Column).ToHashSet();
        var anyComma = numbers.Exists(cell => cell.Text.Contains(','));
        var doubt = numbers.FindIndex(cell => cell.Text.Contains(',')
            ? !isSemicolon
            : cell.Text.Contains('.') && wholeColumns.Contains(cell.Column) && (isSemicolon || cell.Text.EndsWith('0')));
        if (doubt >= 0)
        {
            throw new ColumnFileException(source, numbers[doubt].Line,
                $"the mark in '{numbers[doubt].Text}' either starts the decimals or groups thousands. " +
                $"Set ColumnFileOptions.DecimalSeparator.");
        }

        return isSemicolon && (anyComma || !numbers.Exists(cell => cell.Text.Contains('.'))) ? ',' : '.';
    }

    private static bool Proves(char mark, string number) => !NumberText.TryParse(number, mark == '.' ? ',' : '.', allowGroups: true, out _);

    // A number with a slip in it, or the stars of a Fortran field that overflowed.
    [GeneratedRegex(@"^([^\w\s]?\d*[.,．]\d|[^\w\s]?\d+([.,]|[^\w\s]?$)|\*+$|\S{1,6} [-+]?\d+[.,]\d+$)")]
    private static partial Regex Mistyped();
}
