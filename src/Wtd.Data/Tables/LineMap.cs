namespace Wtd.Data.Tables;

/// <summary>The line of each row, stored only where the two fall out of step.</summary>
internal sealed class LineMap
{
    private readonly List<int> _rows = [];
    private readonly List<long> _offsets = [];
    private long _offset = -1;

    public void Add(int row, long line)
    {
        if (line - row != _offset)
        {
            _rows.Add(row);
            _offsets.Add(_offset = line - row);
        }
    }

    public long LineOf(int row) => row + _offsets[_rows.BinarySearch(row) is var found && found >= 0 ? found : ~found - 1];
}
