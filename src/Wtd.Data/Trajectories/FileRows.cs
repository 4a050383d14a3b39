using System.Runtime.InteropServices;
using Wtd.Data.Tables;

namespace Wtd.Data.Trajectories;

/// <summary>Rows that are streamed from a file.</summary>
internal sealed class FileRows(Stream stream, RowReader rows, int? trackColumn) : ITrackRows
{
    private readonly Dictionary<(double Number, string? Text), int> _tracks = [];

    public long Line => rows.Line;

    public IEnumerable<string> Doubts => rows.Doubts;

    public int Track { get; private set; }

    public bool MoveNext()
    {
        var found = rows.MoveNext();
        if (found && trackColumn is { } column)
        {
            var id = rows.TryNumber(column, out var number) ? (number, null) : (0.0, rows.Text(column));
            ref var track = ref CollectionsMarshal.GetValueRefOrAddDefault(_tracks, id, out var known);
            Track = track = known ? track : double.IsNaN(id.Item1) ? ITrackRows.NoTrack : _tracks.Count;
        }

        return found;
    }

    public double Number(int column) => rows.Number(column);

    public void Dispose()
    {
        rows.Dispose();
        stream.Dispose();
    }
}
