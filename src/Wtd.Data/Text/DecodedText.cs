using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Wtd.Data.Text;

/// <summary>The characters of a stream in whichever encoding it has. All input passes here, so progress and cancellation do too.</summary>
internal sealed class DecodedText
{
    /// <summary>The most characters that one read returns.</summary>
    public const int BlockLength = 1 << 16;

    private const int BlocksPerReport = 64;

    private static readonly string Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!
        .GetString([.. Enumerable.Range(0, 256).Select(code => (byte)code)]);

    private static readonly Encoding[] Marked =
        [Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.Unicode, Encoding.BigEndianUnicode];

    private readonly byte[] _bytes = new byte[BlockLength / 2];
    private readonly Stream _stream;
    private readonly Decoder? _decoder;
    private readonly IProgress<ProgressReport>? _progress;
    private readonly CancellationToken _cancellationToken;
    private int _count;
    private long _blocks;

    public DecodedText(
        Stream stream, string source, Encoding? encoding, IProgress<ProgressReport>? progress, CancellationToken cancellationToken)
    {
        (_stream, Source, _progress, _cancellationToken) = (stream, source, progress, cancellationToken);
        Fill();
        if (BinaryFormat(Bytes) is { } format)
        {
            throw new ColumnFileException(source, null, $"this is {format}, not a text table. Unpack it, or export it as CSV.");
        }

        var marked = Array.Find(Marked, candidate => Bytes.StartsWith(candidate.Preamble));
        _decoder = Bytes.StartsWith(Encoding.UTF8.Preamble) ? null : (marked ?? encoding ?? UnmarkedUtf16(Bytes))?.GetDecoder();
    }

    public string Source { get; }

    public string? Note { get; private set; }

    private Span<byte> Bytes => _bytes.AsSpan(0, _count);

    /// <summary>Returns 0 at the end. A byte-order mark is passed on.</summary>
    public int Read(Span<char> destination)
    {
        _cancellationToken.ThrowIfCancellationRequested();
        Fill();
        var isLast = _count < _bytes.Length;
        if (_progress is not null && _stream.CanSeek && (_count == 0 || ++_blocks % BlocksPerReport == 0))
        {
            _progress.Report(new(_count == 0 ? 1 : Math.Min(1, (double)_stream.Position / _stream.Length)));
        }

        if (_decoder is null)
        {
            return ReadUtf8(destination, isLast);
        }

        var written = _decoder.GetChars(Bytes, destination, isLast);
        _count = 0;
        return written;
    }

    private static string? BinaryFormat(ReadOnlySpan<byte> start) => start switch
    {
        [(byte)'P', (byte)'K', 3, 4, ..] => "a zip archive or a workbook (.xlsx, .ods, .npz)",
        [0x1F, 0x8B, ..] => "a gzip archive",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Excel workbook (.xls)",
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => "an HDF5 file",
        [0x93, (byte)'N', (byte)'U', (byte)'M', ..] => "a NumPy array (.npy)",
        _ when start.StartsWith("version https://git-lfs"u8) => "a Git LFS pointer to a file that was not fetched",
        _ => null,
    };

    // A table is mostly ASCII, so every other byte of its UTF-16 is zero.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> start)
    {
        Span<int> zeros = [0, 0];
        for (var i = 0; i < start.Length; i++)
        {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        }

        return Math.Abs(zeros[0] - zeros[1]) <= start.Length / 4 ? null
            : zeros[1] > zeros[0] ? Encoding.Unicode
            : Encoding.BigEndianUnicode;
    }

    private int ReadUtf8(Span<char> destination, bool isLast)
    {
        var (rest, written) = (0, 0);
        while (true)
        {
            var status =
                Utf8.ToUtf16(Bytes[rest..], destination[written..], out var read, out var added, replaceInvalidSequences: false, isLast);
            (rest, written) = (rest + read, written + added);
            if (status != OperationStatus.InvalidData)
            {
                Bytes[rest..].CopyTo(_bytes);
                _count -= rest;
                return written;
            }

            destination[written++] = Windows1252[_bytes[rest++]];
            Note = "Text that is not UTF-8 was read as Windows-1252. If names look wrong, set ColumnFileOptions.Encoding.";
        }
    }

    private void Fill() => _count += _stream.ReadAtLeast(_bytes.AsSpan(_count), _bytes.Length - _count, throwOnEndOfStream: false);
}
