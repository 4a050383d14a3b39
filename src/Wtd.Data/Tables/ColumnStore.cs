namespace Wtd.Data.Tables;

/// <summary>The cells of one column. Text is no error until someone asks for the column's numbers.</summary>
internal sealed class ColumnStore
{
    private readonly NumberList _numbers = [];
    private List<string?>? _text;
    private Func<ColumnFileException>? _firstFault;

    public IReadOnlyList<double> Numbers => _firstFault is null ? _numbers : throw _firstFault();

    public (double Number, string? Text) this[int row] => (_numbers[row], _text?[row]);

    public void Add(RowReader rows, int column)
    {
        if (rows.TryNumber(column, out var value))
        {
            _text?.Add(null);
        }
        else
        {
            _firstFault ??= rows.NotANumber(column);
            (_text ??= [.. new string?[_numbers.Count]]).Add(rows.Text(column));
        }

        _numbers.Add(value);
    }

    public IReadOnlyList<string> Text() =>
        [.. _numbers.Select((value, row) => _text?[row] ?? (double.IsNaN(value) ? "" : Invariant($"{value}")))];

    public bool HasSameCells(ColumnStore other) =>
        _numbers.SequenceEqual(other._numbers) && (_text ?? []).SequenceEqual(other._text ?? []);
}
