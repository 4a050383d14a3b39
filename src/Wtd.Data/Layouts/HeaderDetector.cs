using System.Text.RegularExpressions;
using Wtd.Data.Text;

namespace Wtd.Data.Layouts;

/// <summary>Finds the names of the columns above the first row.</summary>
internal static partial class HeaderDetector
{
    private const int MostLinesSearched = 20;
    private const int LongestName = 1000;

    public static Header Detect(Head head, Sample sample, long firstLine, ColumnFileOptions options, out long? headerLine)
    {
        Record[] comments = [.. head.Comments.Where(record => record.Line < firstLine)];
        var declared = options.HeaderLine is null ? ProgramHeaders.Names(head.Source, comments, sample) : null;
        var rows = declared is null ? Candidates(head, sample, firstLine, options) : [declared];
        var main = rows.FirstOrDefault();
        var width = Math.Max(sample.UsedWidth, Array.FindLastIndex(main?.Names ?? [], name => name.Length > 0) + 1);
        string[][] names = [.. rows.Select(row => row.Names).DefaultIfEmpty([])
            .Select(row => row.Concat(Enumerable.Repeat("", width)).Take(width).ToArray())];
        headerLine = main?.Record.Line;
        return new(head.Source, names, ProgramHeaders.Periods(comments, names[0]), main?.Record);
    }

    public static bool IsUnits(IEnumerable<string> cells) => cells.All(cell => Unit().IsMatch(cell));

    // The best comes first. The others, such as TrackMate's readable names, also serve to find a column.
    private static List<NameRow> Candidates(Head head, Sample sample, long firstLine, ColumnFileOptions options)
    {
        if (options.HeaderLine is { } line)
        {
            var record = head.Records.FirstOrDefault(record => record.Line == line && line < firstLine);
            return line == 0 ? [] : [(record is null ? null : Split(record, sample, options)) ?? throw Misfit(head, sample, line, record)];
        }

        var above = sample.All.Where(row => row.Line < firstLine).ToList();
        var block = 0;
        var lines = head.Records.TakeWhile(record => record.Line < firstLine)
            .Select(record => (Record: record, Block: Lines.IsEmpty(record.Text, 0) ? ++block : block))
            .ToList();
        List<NameRow> plain = [..
            from entry in lines.Where(entry => !Lines.IsComment(entry.Record.Text)).TakeLast(MostLinesSearched)
            let row = Split(entry.Record, sample, options)
            where row is not null
            orderby IsUnits(row.Names) || row.Names[0].EndsWith(':'), entry.Block descending, row.Names.Except([""]).Count() descending
            select row];
        if (plain.Count == 0 && sample.Separator != Cells.Blanks && above is [.., { NumberLength: 0, UsedWidth: > 1 } last])
        {
            throw Misfit(head, sample, last.Line, new(last.Line, last.Text));
        }

        var commented = head.Comments.Where(record => record.Line < firstLine && record.Text.Length < LongestName * sample.Width)
            .Reverse().Take(MostLinesSearched)
            .Select(record => Split(record, sample, options)).OfType<NameRow>()
            .Where(row => row.Names.Any(name => name.Any(char.IsLetter) && !NumberText.IsNumber(name)))
            .OrderBy(row => IsUnits(row.Names));
        return [.. plain, .. commented];
    }

    private static NameRow? Split(Record record, Sample sample, ColumnFileOptions options)
    {
        var isComment = Lines.IsComment(record.Text);
        var text = isComment ? Lines.CommentText(record.Text) : record.Text;
        var names = Readings(text, sample, isComment).FirstOrDefault(cells => cells.Length >= sample.UsedWidth
            && (options.AllowShortRows || Array.FindLastIndex(cells, cell => cell.Length > 0) < sample.Width));
        return names is null || !names.Any(name => name.Any(char.IsLetterOrDigit))
            ? null
            : new(record, [.. names.Select(name => name.TrimEnd(','))]);
    }

    // The ways in which a line may be meant, the likeliest first.
    private static IEnumerable<string[]> Readings(string text, Sample sample, bool isComment)
    {
        var cells = Cells.Split(text, sample.Separator);
        yield return cells;

        // R and pandas put no name above their row labels.
        var labels = sample.Body.Take(3).Select(row => row.Cells[0]).ToList();
        if (!isComment && ((text.StartsWith('"') && sample.Body[0].Text.StartsWith('"'))
            || (sample.Separator is Cells.Blanks or '\t' && sample.Width > 2 && labels is ["0", "1", "2"] or ["1", "2", "3"])))
        {
            yield return ["", .. cells];
        }

        if (sample.Separator is Cells.Blanks or '\t' || isComment)
        {
            string[] words = [.. WordWithUnit().Matches(text).Select(match => match.Value.Trim('"', ',', ';'))];
            yield return words;
            yield return WideGap().Split(text.Trim());
            yield return Cells.Split(text, ',');
            yield return words is [[.., ':'], .. var rest] ? rest : [];
            yield return ProgramHeaders.WithVectorComponents(words, sample.Body[0].Text);
        }

        yield return sample.Width == 1 ? [text.Trim()] : [];
    }

    private static ColumnFileException Misfit(Head head, Sample sample, long line, Record? record) => new(head.Source, line, Invariant(
        $"{ColumnFileException.Quote(record?.Text)} does not name the {sample.UsedWidth} columns of the rows below it, such as " +
        $"{ColumnFileException.Quote(sample.FirstCleanRow.Text)}. Correct it, or set ColumnFileOptions.Separator, AllowShortRows, " +
        $"or HeaderLine (0 for none)."));

    [GeneratedRegex(@"^(|-+|[(\[].*[)\]]|[fpnuµμm]?s|sec|[nuµμmc]m|Å|[pn]N|px|pixels?|deg|rad|k(J|cal)/mol|a\.u\.)$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"\S+( [(\[][^()\[\]]{0,40}[)\]](?!\S))?")]
    private static partial Regex WordWithUnit();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();
}
