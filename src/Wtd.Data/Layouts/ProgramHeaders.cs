using System.Globalization;
using System.Text.RegularExpressions;
using Wtd.Data.Text;

namespace Wtd.Data.Layouts;

/// <summary>What PLUMED, GROMACS and Colvars say about the columns in their comments.</summary>
internal static partial class ProgramHeaders
{
    public static bool HasFields(Head head) => head.Comments.Any(record => IsFields(record.Text));

    public static bool IsFields(ReadOnlySpan<char> comment) => comment.TrimStart().StartsWith("#! FIELDS");

    public static string[] Words(string comment) => Lines.CommentText(comment).Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    public static NameRow? Names(string source, Record[] comments, Sample sample)
    {
        if (comments.LastOrDefault(record => IsFields(record.Text)) is not { } fields)
        {
            return GraceLegends(comments, sample.UsedWidth);
        }

        // Rows further down may belong to a later header, which is reported when it is reached.
        var (names, row) = (Words(fields.Text)[1..], sample.All.FirstOrDefault(row => row.Line > fields.Line));
        return names.Length == sample.UsedWidth ? new(fields, names) : throw new ColumnFileException(
            source, names.Length == row?.UsedWidth ? sample.Body[0].Line : fields.Line, Invariant(
                $"FIELDS on line {fields.Line} names {names.Length} columns, but most rows have {sample.UsedWidth}. If the columns " +
                $"change at a restart, set ColumnFileOptions.FirstDataLine or LastLine; to read them by index, HeaderLine = 0."));
    }

    public static double?[] Periods(Record[] comments, string[] names)
    {
        var lines = comments.Select(record => Words(record.Text)).ToList();
        var settings = new Dictionary<string, string>();
        foreach (var words in lines.Where(words => words is ["SET", _, _]))
        {
            settings[words[1]] = words[2];
        }

        // PLUMED gives the range of a periodic variable, and of any grid, which then says whether it is periodic.
        double Setting(string key) => Constant(settings.GetValueOrDefault(key));
        double?[] periods = [.. names.Select(name =>
            settings.GetValueOrDefault("periodic_" + name) != "false"
            && Setting("max_" + name) - Setting("min_" + name) is > 0 and var period
                ? period
                : (double?)null)];

        // A Colvars grid starts with its dimension, and then its lower end, spacing, number of points and periodicity.
        if (lines is [["1"], [_, var spacing, var points, "1"]] && Constant(spacing) * Constant(points) is > 0 and var length)
        {
            periods[0] = length;
        }

        return periods;
    }

    /// <summary>Colvars has one name for a vector that it writes as ( 1 , 2 , 3 ). The components become name[1], name[2], …</summary>
    public static string[] WithVectorComponents(string[] names, string row)
    {
        var sizes = VectorOrCell().Matches(row).Select(match => match.Value.Count(c => c == ',') + 1).ToList();
        return sizes.Count != names.Length || !row.Contains("( ", StringComparison.Ordinal) ? [] : [.. names.SelectMany((name, i) =>
            sizes[i] == 1 ? [name] : Enumerable.Range(1, sizes[i]).Select(component => Invariant($"{name}[{component}]")))];
    }

    private static NameRow? GraceLegends(Record[] comments, int width)
    {
        string[] names = [.. Enumerable.Repeat("", width)];
        Record? last = null;
        foreach (var record in comments)
        {
            if (GraceLabel().Match(record.Text) is { Success: true, Groups: var groups })
            {
                var isLegend = groups["set"].Success;
                var column = isLegend ? 1 + int.Parse(groups["set"].ValueSpan, CultureInfo.InvariantCulture)
                    : groups["axis"].Value == "x" ? 0 : 1;
                if (column < width && (isLegend || column == 0 || (width == 2 && names[1].Length == 0)))
                {
                    (names[column], last) = (groups["text"].Value.Trim(), record);
                }
            }
        }

        return last is null ? null : new(last, names);
    }

    // A number, or a multiple of pi: -pi, 2pi, 2*pi.
    private static double Constant(string? text)
    {
        var hasPi = text?.EndsWith("pi", StringComparison.OrdinalIgnoreCase) ?? false;
        var factor = hasPi ? text![..^2].TrimEnd('*') : text;
        return NumberText.TryParse(hasPi && factor is "" or "-" or "+" ? factor + "1" : factor, '.', allowGroups: false, out var value)
            && double.IsFinite(value) ? value * (hasPi ? Math.PI : 1) : double.NaN;
    }

    [GeneratedRegex(
        """^\s*@\s*((?<axis>[xy])axis\s+label|s(?<set>[0-9]{1,5})\s+legend|legend\s+string\s+(?<set>[0-9]{1,5}))\s+"(?<text>.*)"\s*$""")]
    private static partial Regex GraceLabel();

    [GeneratedRegex(@"\([^()]*\)|\S+")]
    private static partial Regex VectorOrCell();
}
