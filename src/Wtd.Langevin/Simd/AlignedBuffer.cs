using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Wtd.Langevin.Simd;

/// <summary>Zeroed storage in cache lines of its own: a vector that straddles two lines takes twice as long to load and store.</summary>
internal readonly struct AlignedBuffer<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    // Prefetching runs on past a buffer's end, and would take the lines of another thread's buffer away from its core.
    private const int Margin = 4096;

    private readonly byte[] _bytes;
    private readonly int _offset;
    private readonly int _size;

    public AlignedBuffer(int length)
    {
        _size = length * Unsafe.SizeOf<T>();
        _bytes = GC.AllocateArray<byte>(_size + CacheLine + (2 * Margin), pinned: true);
        _offset = Margin + (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_bytes, 0) & (CacheLine - 1));
    }

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.Cast<byte, T>(_bytes.AsSpan(_offset, _size));
    }
}
