namespace Wtd.Data.Trajectories;

/// <summary>The rows of a table in memory, in order of time unless its times start again.</summary>
internal sealed class TableRows
{
    private const int RowsPerReport = 1 << 18;

    private readonly ColumnFile _table;
    private readonly IReadOnlyList<double>?[] _columns;
    private readonly int[]? _tracks;
    private readonly int[]? _order;

    public TableRows(ColumnFile table, TrackColumns columns)
    {
        _table = table;
        _columns = [.. table.Names.Select((_, i) => i == columns.Time || columns.Positions.Contains(i) ? table.Column(i) : null)];
        if (columns.Track is { } track)
        {
            var numbers = new Dictionary<string, int> { [""] = ITrackRows.NoTrack };
            _tracks = [.. table.Text(track).Select(id => numbers.TryAdd(id, numbers.Count) ? numbers.Count - 1 : numbers[id])];
        }

        _order = columns.Time is { } time ? OrderOf(_columns[time]!) : null;
    }

    public ITrackRows Open(IProgress<ProgressReport>? progress, CancellationToken cancellationToken) => new Pass(this, progress, cancellationToken);

    // Rows that are merely out of order fill each other's gaps. A run that starts again repeats its times, in long stretches.
    private int[]? OrderOf(IReadOnlyList<double> times)
    {
        var latest = new Dictionary<int, double>();
        var (backwards, repeats) = (0, 0);
        for (var row = 0; row < times.Count; row++)
        {
            var before = latest.GetValueOrDefault(TrackOf(row), double.NaN);
            (backwards, repeats) = (backwards + (times[row] < before ? 1 : 0), repeats + (times[row] == before ? 1 : 0));
            latest[TrackOf(row)] = times[row];
        }

        if (backwards == 0)
        {
            return null;
        }

        var keys = times.Select((time, row) => (Track: TrackOf(row), Time: time, Row: row)).ToArray();
        Array.Sort(keys);
        var repeatsWhenSorted = keys.Zip(keys.Skip(1)).Count(pair => pair.First.Track == pair.Second.Track && pair.First.Time == pair.Second.Time);
        return repeatsWhenSorted - repeats >= backwards ? null : [.. keys.Select(key => key.Row)];
    }

    private int TrackOf(int row) => _tracks?[row] ?? 0;

    private sealed class Pass(TableRows rows, IProgress<ProgressReport>? progress, CancellationToken cancellationToken) : ITrackRows
    {
        private int _read;
        private int _row;

        public long Line => rows._table.LineOf(_row);

        public IEnumerable<string> Doubts => rows._table.Doubts;

        public int Track => rows.TrackOf(_row);

        public bool MoveNext()
        {
            var count = rows._table.RowCount;
            cancellationToken.ThrowIfCancellationRequested();
            if (_read % RowsPerReport == 0 || _read == count)
            {
                progress?.Report(new((double)_read / count));
            }

            _row = _read < count ? rows._order?[_read] ?? _read : _row;
            return _read++ < count;
        }

        public double Number(int column) => rows._columns[column]![_row];

        public void Dispose()
        {
        }
    }
}
