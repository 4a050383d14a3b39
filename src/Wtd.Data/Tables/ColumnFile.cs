using Wtd.Data.Layouts;
using Wtd.Data.Tables;

namespace Wtd.Data;

/// <summary>A text table, as an instrument, a simulation program or a spreadsheet saved it. Immutable and thread-safe.</summary>
public sealed class ColumnFile
{
    /// <summary>The most characters in a line.</summary>
    internal const int MaxLineLength = 1 << 20;

    /// <summary>The most columns in a table.</summary>
    internal const int MaxColumns = 1 << 14;

    private readonly ColumnStore[] _columns;
    private readonly LineMap _lines = new();

    private ColumnFile(RowReader rows)
    {
        Header = rows.Header;
        _columns = [.. Names.Select(_ => new ColumnStore())];
        while (rows.MoveNext())
        {
            _lines.Add(checked(RowCount++), rows.Line);
            for (var i = 0; i < _columns.Length; i++)
            {
                _columns[i].Add(rows, i);
            }
        }

        (Notes, Doubts) = ([.. rows.Notes], [.. rows.Doubts]);
    }

    /// <summary>One name for each column; empty where the file gives none.</summary>
    public IReadOnlyList<string> Names => Header.Names;

    /// <summary>The number of rows.</summary>
    public int RowCount { get; }

    /// <summary>What was passed over or assumed in reading, apart from comments: titles, units, empty rows, missing values.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal Header Header { get; }

    /// <inheritdoc cref="RowReader.Doubts"/>
    internal IReadOnlyList<string> Doubts { get; }

    /// <summary>Reads a file, and detects its encoding, separator, decimal mark and header.</summary>
    /// <param name="path">The file, which another program may still have open.</param>
    /// <param name="options">Needed only where an error message asks for one.</param>
    /// <param name="progress">Receives the share of the file that has been read.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ColumnFileException">
    /// The file is no table, is ambiguous, has a row that does not fit, or exceeds a limit.
    /// </exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public static ColumnFile Read(
        string path, ColumnFileOptions? options = null, IProgress<ProgressReport>? progress = null,
        CancellationToken cancellationToken = default)
    {
        using var stream = RowReader.OpenFile(path);
        using var rows = new RowReader(stream, path, options, progress, cancellationToken);
        return new(rows);
    }

    /// <summary>Reads a table from a stream, which need not be seekable and is left open.</summary>
    /// <param name="stream">The bytes of the file.</param>
    /// <param name="options">Needed only where an error message asks for one.</param>
    /// <param name="progress">Receives the share that has been read, if the stream knows its length.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ColumnFileException">
    /// The text is no table, is ambiguous, has a row that does not fit, or exceeds a limit.
    /// </exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public static ColumnFile Read(
        Stream stream, ColumnFileOptions? options = null, IProgress<ProgressReport>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        using var rows = new RowReader(stream, "The table", options, progress, cancellationToken);
        return new(rows);
    }

    /// <summary>The numbers in a column. Empty cells and NA are NaN.</summary>
    /// <param name="column">A name, or an index from 0.</param>
    /// <exception cref="ArgumentException">There is no such column, or the name fits several that differ.</exception>
    /// <exception cref="ColumnFileException">A cell of this column is not a number.</exception>
    public IReadOnlyList<double> Column(ColumnKey column) => _columns[IndexOf(column)].Numbers;

    /// <summary>The cells of a column as text. Numbers come in their shortest form, so 1.0 is "1", and missing values are empty.</summary>
    /// <param name="column">A name, or an index from 0.</param>
    /// <exception cref="ArgumentException">There is no such column, or the name fits several that differ.</exception>
    public IReadOnlyList<string> Text(ColumnKey column) => _columns[IndexOf(column)].Text();

    /// <summary>The period that a PLUMED or Colvars header declares for a column, in that column's unit, if it declares one.</summary>
    /// <inheritdoc cref="Text" path="/param|/exception"/>
    public double? Period(ColumnKey column) => Header.Periods[IndexOf(column)];

    /// <inheritdoc/>
    public override string ToString() => string.Join('\n', [Invariant($"{RowCount} rows of {Header}"), .. Notes]);

    internal int IndexOf(ColumnKey column) => Header.IndexOf(column, (a, b) => _columns[a].HasSameCells(_columns[b]));

    internal (double Number, string? Text) Cell(int row, int column) => _columns[column][row];

    internal long LineOf(int row) => _lines.LineOf(row);

    /// <summary>An error about one cell.</summary>
    internal ColumnFileException Fault(int row, ColumnKey column, string problem) =>
        Header.Fault(LineOf(row), IndexOf(column), problem);
}
