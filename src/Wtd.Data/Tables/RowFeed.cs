using Wtd.Data.Layouts;
using Wtd.Data.Text;

namespace Wtd.Data.Tables;

/// <summary>Hands Sep the rows alone: no comments, empty rows or repeated headers, and one tab for each run of blanks.</summary>
internal sealed class RowFeed(Head head, RecordReader records, Layout layout) : TextReader
{
    private readonly Queue<long> _lines = new();
    private readonly Queue<Record> _head = new(head.Records.Where(record => record.Line >= layout.FirstDataLine));
    private readonly char _separator = layout.Separator;
    private char[] _rest = [];
    private int _restFrom;
    private int _restTo;
    private Tally _emptyRows;
    private Tally _repeatedHeaders;
    private Tally _commentedRows;

    public long? UnterminatedLine => records.UnterminatedLine;

    /// <summary>Those that a row follows.</summary>
    public Tally EmptyRows { get; private set; }

    public Tally RepeatedHeaders => _repeatedHeaders;

    public Tally CommentedRows => _commentedRows;

    /// <summary>The line of the next row that Sep returns. It reads ahead, so the lines wait in a queue.</summary>
    public long NextLine() => _lines.Dequeue();

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var written = 0;
        while (_restFrom == _restTo && NextRow(out var row))
        {
            if (row.Length < buffer.Length - written)
            {
                written += Cells.Prepare(row, _separator, buffer[written..]);
            }
            else
            {
                _rest = _rest.Length > row.Length ? _rest : new char[2 * (row.Length + 1)];
                (_restFrom, _restTo) = (0, Cells.Prepare(row, _separator, _rest));
            }
        }

        var length = Math.Min(_restTo - _restFrom, buffer.Length - written);
        _rest.AsSpan(_restFrom, length).CopyTo(buffer[written..]);
        _restFrom += length;
        return written + length;
    }

    private bool NextRow(out ReadOnlySpan<char> row)
    {
        while (NextRecord(out row, out var line))
        {
            if (Lines.StartsWithDigit(row) || IsRow(row, line))
            {
                EmptyRows = _emptyRows;
                _lines.Enqueue(line);
                return true;
            }
        }

        return false;
    }

    private bool NextRecord(out ReadOnlySpan<char> text, out long line)
    {
        if (_head.TryDequeue(out var record))
        {
            text = record.Text;
            line = record.Line;
            return true;
        }

        return records.TryRead(out text, out line);
    }

    private bool IsRow(ReadOnlySpan<char> text, long line)
    {
        if (Lines.IsComment(text))
        {
            layout.Header.CheckRepeated(text, line);
            if (_separator != Cells.Blanks && text.Count(_separator) + 1 == layout.Header.Names.Count && text.ContainsAnyInRange('0', '9'))
            {
                _commentedRows.Add(line);
            }
        }
        else if (Lines.IsEmpty(text, layout.Header.Names.Count))
        {
            _emptyRows.Add(line);
        }
        else if (layout.LinesAbove.GetAlternateLookup<ReadOnlySpan<char>>().Contains(text.Trim()))
        {
            _repeatedHeaders.Add(line);
        }
        else
        {
            return true;
        }

        return false;
    }
}
