namespace Wtd.Data.Text;

/// <summary>Turns the LAMMPS files that are not plain tables into one, line for line. What is no row becomes a comment.</summary>
internal sealed class LammpsRewriter
{
    public const int LinesToRecognise = 2;

    private const string Nothing = "#";

    private readonly Func<LammpsRewriter, string, string> _rewrite;
    private bool _inTable;
    private bool _stepFollows;
    private string _step = "";
    private long _rowsLeft;

    private LammpsRewriter(Func<LammpsRewriter, string, string> rewrite) => _rewrite = rewrite;

    public static LammpsRewriter? Recognise(ReadOnlySpan<char> line) =>
        line.StartsWith("LAMMPS (") ? new(static (self, text) => self.Log(text))
        : line.StartsWith("ITEM: ") ? new(static (self, text) => self.Dump(text))
        : line.StartsWith("# TimeStep Number-of-", StringComparison.OrdinalIgnoreCase) ? new(static (self, text) => self.Blocks(text))
        : null;

    public string Rewrite(ReadOnlySpan<char> line) => line.IsWhiteSpace() ? "" : _rewrite(this, line.Trim().ToString());

    // Thermodynamic output stands between a line of names and the timing of the run.
    private string Log(string line)
    {
        if (line.StartsWith("Step ", StringComparison.Ordinal))
        {
            _inTable = true;
            return "# " + line;
        }

        _inTable &= !line.StartsWith("Loop time", StringComparison.Ordinal);
        return _inTable && Lines.StartsWithDigit(line) ? line : Nothing;
    }

    private string Dump(string line)
    {
        const string Atoms = "ITEM: ATOMS";
        if (line.StartsWith("ITEM:", StringComparison.Ordinal))
        {
            (_inTable, _stepFollows) = (line.StartsWith(Atoms, StringComparison.Ordinal), line == "ITEM: TIMESTEP");
            return _inTable ? "# TimeStep" + line[Atoms.Length..] : Nothing;
        }

        _step = _stepFollows ? line : _step;
        return _inTable ? $"{_step} {line}" : Nothing;
    }

    // The averaging fixes write a line with the step and a number of rows, and then those rows.
    private string Blocks(string line)
    {
        if (line[0] == '#')
        {
            _rowsLeft = 0;
            return line.Contains("Number-of-", StringComparison.Ordinal) || line.Contains(" for fix ", StringComparison.Ordinal)
                ? Nothing
                : "# TimeStep" + line[1..];
        }

        if (_rowsLeft-- > 0)
        {
            return $"{_step} {line}";
        }

        // A line that is out of place is passed on, to be refused as a row of the wrong width.
        var cells = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        _step = cells[0];
        return cells.Length > 1 && long.TryParse(cells[1], out _rowsLeft) ? Nothing : line;
    }
}
