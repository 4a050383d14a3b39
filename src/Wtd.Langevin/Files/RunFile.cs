using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Wtd.Langevin.Runs;

namespace Wtd.Langevin.Files;

/// <summary>The file format of results and checkpoints, as laid out in docs/clusters.md.</summary>
internal static class RunFile
{
    private const int Version = 1;
    private const int HeaderSize = 74;
    private const int WaitSize = 9;
    private const int WalkerSize = 52;

    private static ReadOnlySpan<byte> Signature => "WTDWAITS"u8;

    public static void Write(string path, RunState state) => AtomicFile.Write(path, file =>
    {
        using var hash = SHA256.Create();
        using (var hashed = new CryptoStream(file, hash, CryptoStreamMode.Write, leaveOpen: true))
        using (var writer = new BinaryWriter(new BufferedStream(hashed)))
        {
            WriteHeader(writer, state);
            WriteBody(writer, state);
        }

        file.Write(hash.Hash);
    });

    /// <exception cref="InvalidDataException">The file is of another kind or a newer version, truncated or corrupt.</exception>
    public static RunState Read(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        using var reader = new BinaryReader(file);
        var header = reader.ReadBytes(HeaderSize);
        var (waits, walkers) = Verify(path, header, file);
        file.Position = Signature.Length + sizeof(int);
        var recipe = new RunRecipe(
            BinaryPrimitives.ReadUInt128LittleEndian(reader.ReadBytes(16)), (IntegrationScheme)reader.ReadByte(), reader.ReadBoolean(),
            reader.ReadDouble(), reader.ReadDouble(), reader.ReadInt64(), reader.ReadInt32());
        var (index, count) = (reader.ReadInt32(), reader.ReadInt32());
        file.Position = HeaderSize;
        var times = ReadArray(waits, reader.ReadDouble);
        var outcomes = ReadArray(waits, () => (Outcome)reader.ReadByte());
        var running = ReadArray(walkers, () => new Walker(
            reader.ReadInt32(), reader.ReadInt64(), reader.ReadDouble(),
            new(reader.ReadUInt64(), reader.ReadUInt64(), reader.ReadUInt64(), reader.ReadUInt64())));
        return index >= 0 && index < count
            && new RunState(recipe, new(index, count), times, outcomes, running) is var state && IsSound(state)
            ? state
            : throw Refuse(path, "is corrupt: its fields contradict each other");
    }

    public static InvalidDataException Refuse(string path, string reason) => new($"\"{path}\" {reason}.");

    private static void WriteHeader(BinaryWriter writer, RunState state)
    {
        var recipe = state.Recipe;
        writer.Write(Signature);
        writer.Write(Version);
        writer.Write((ulong)recipe.Fingerprint);
        writer.Write((ulong)(recipe.Fingerprint >> 64));
        writer.Write((byte)recipe.Scheme);
        writer.Write(recipe.DoublePrecision);
        writer.Write(recipe.TimeStep);
        writer.Write(recipe.TimeLimit);
        writer.Write(recipe.Seed);
        foreach (var number in (int[])[recipe.Jumps, state.Shard.Index, state.Shard.Count, state.Times.Length, state.Walkers.Count])
        {
            writer.Write(number);
        }
    }

    private static void WriteBody(BinaryWriter writer, RunState state)
    {
        foreach (var time in state.Times.Span)
        {
            writer.Write(time);
        }

        writer.Write(MemoryMarshal.AsBytes(state.Outcomes.Span));
        foreach (var (slot, steps, position, (a, b, c, d)) in state.Walkers)
        {
            writer.Write(slot);
            writer.Write(steps);
            writer.Write(position);
            Array.ForEach([a, b, c, d], writer.Write);
        }
    }

    private static (int Waits, int Walkers) Verify(string path, ReadOnlySpan<byte> header, FileStream file)
    {
        if (!header.StartsWith(Signature) && !Signature.StartsWith(header))
        {
            throw Refuse(path, "is corrupt, or not a file of simulated waits: it does not begin with WTDWAITS");
        }

        if (header.Length >= 12 && BinaryPrimitives.ReadInt32LittleEndian(header[8..]) is var version and not Version)
        {
            throw Refuse(path, version > Version
                ? Invariant($"has format version {version}, newer than the version {Version} that this library reads. Update Wtd.Langevin")
                : Invariant($"is corrupt: its format version is {version}"));
        }

        if (header.Length < HeaderSize)
        {
            throw Refuse(path, Invariant($"is truncated: it has only {header.Length} bytes"));
        }

        var waits = BinaryPrimitives.ReadUInt32LittleEndian(header[^8..]);
        var walkers = BinaryPrimitives.ReadUInt32LittleEndian(header[^4..]);
        var hashed = HeaderSize + ((long)waits * WaitSize) + ((long)walkers * WalkerSize);
        if (hashed + SHA256.HashSizeInBytes is var expected && file.Length != expected)
        {
            throw Refuse(path, Invariant(
                $"is {(file.Length < expected ? "truncated or " : "")}corrupt: it has {file.Length} bytes, but should have {expected}"));
        }

        return HasItsChecksum(file, hashed) ? ((int)waits, (int)walkers) : throw Refuse(path, "is corrupt: its checksum does not match");
    }

    private static bool HasItsChecksum(FileStream file, long length)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[1 << 16];
        for (file.Position = 0; file.Position < length;)
        {
            var chunk = buffer.AsSpan(0, (int)Math.Min(buffer.Length, length - file.Position));
            file.ReadExactly(chunk);
            hash.AppendData(chunk);
        }

        var stored = buffer.AsSpan(0, SHA256.HashSizeInBytes);
        file.ReadExactly(stored);
        return stored.SequenceEqual(hash.GetHashAndReset());
    }

    /// <summary>A checksum only shows that the file is as it was written, perhaps by another program.</summary>
    private static bool IsSound(RunState state)
    {
        var recipe = state.Recipe;
        var unfinished = Enumerable.Range(0, state.Times.Length).Where(slot => state.Outcomes.Span[slot] == Outcome.Unfinished);
        return Enum.IsDefined(recipe.Scheme) && recipe.TimeStep > 0 && recipe.TimeLimit > 0 && recipe.Jumps >= state.Shard.Count
            && state.Times.Length <= state.Shard.Range(recipe.Jumps).Length
            && MemoryMarshal.ToEnumerable(state.Times).All(time => time >= 0 && double.IsFinite(time))
            && MemoryMarshal.ToEnumerable(state.Outcomes).All(outcome => outcome <= Outcome.Censored)
            && state.Walkers.All(walker => walker.Steps >= 0 && double.IsFinite(walker.Position))
            && state.Walkers.Select(walker => walker.Slot).Order().SequenceEqual(unfinished);
    }

    private static T[] ReadArray<T>(int length, Func<T> read) => [.. Enumerable.Range(0, length).Select(_ => read())];
}
