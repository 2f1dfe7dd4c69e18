using System.Buffers.Binary;
using System.IO.Hashing;
using Microsoft.Win32.SafeHandles;

namespace ElaaLab.Recordings;

/// <summary>What an entry of a journal holds. The numbers are stored, and never change.</summary>
internal enum EntryKind
{
    Header = 1,
    Sweep = 2,
    Reference = 3,
    Note = 4,
    Calibration = 5,
}

/// <summary>
/// An append-only file of checksummed entries, after a signature and a version. An entry is a marker, a kind, a length
/// and a CRC-32 of those three, then the payload and its CRC-32, all little-endian. Damage costs only the entries that it touches.
/// </summary>
internal sealed class JournalFile : IDisposable
{
    public const int Version = 1;
    private const int MaxPayload = 256 << 20, HeadSize = 16, CheckSize = 4, FirstEntry = 20;

    private readonly SafeFileHandle handle;
    private readonly string path;
    private Task flushing = Task.CompletedTask;
    private long end = FirstEntry;

    private JournalFile(string path, FileMode mode, FileAccess access)
    {
        this.path = path;
        handle = File.OpenHandle(path, mode, access, FileShare.ReadWrite | FileShare.Delete);
    }

    /// <summary>How many stretches before the last good entry could not be read.</summary>
    public int DamagedStretches { get; private set; }

    private static ReadOnlySpan<byte> Signature => "elaalab-journal\n"u8;

    private static ReadOnlySpan<byte> Marker => "\u001eELJ"u8;

    public static bool IsJournal(string path)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        using var file = new JournalFile(path, FileMode.Open, FileAccess.Read);
        return file.ReadBytes(0, FirstEntry).AsSpan().StartsWith(Signature);
    }

    public static JournalFile Create(string path)
    {
        var file = new JournalFile(path, FileMode.Create, FileAccess.ReadWrite);
        RandomAccess.Write(file.handle, [.. Signature, Version, 0, 0, 0], 0);
        return file;
    }

    public static JournalFile Open(string path, FileAccess access) => new(path, FileMode.Open, access);

    /// <summary>Every whole entry in order. Once all are read, appending goes on after the last of them.</summary>
    public IEnumerable<(long Offset, EntryKind Kind, byte[] Payload)> Scan()
    {
        CheckVersion();
        for (long at = FirstEntry; at >= 0;)
        {
            if (TryRead(at, out long next) is var (kind, payload))
            {
                DamagedStretches += at > end ? 1 : 0;
                yield return (at, kind, payload);
                at = end = next;
            }
            else
            {
                at = FindMarker(next);
            }
        }
    }

    /// <summary>Removes what a crash left of an entry after the last whole one.</summary>
    public void DropTornTail() => RandomAccess.SetLength(handle, end);

    public byte[] Read(long offset) =>
        TryRead(offset, out _)?.Payload ?? throw new IOException($"{path}: the entry at byte {offset} no longer matches its checksum.");

    /// <summary>Adds an entry and returns its offset. It waits for the last flush, and throws if that failed.</summary>
    public long Append(EntryKind kind, ReadOnlySpan<byte> payload)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(payload.Length, MaxPayload);
        flushing.GetAwaiter().GetResult();
        Span<byte> entry = new byte[HeadSize + payload.Length + CheckSize];
        Marker.CopyTo(entry);
        BinaryPrimitives.WriteInt32LittleEndian(entry[4..], (int)kind);
        BinaryPrimitives.WriteInt32LittleEndian(entry[8..], payload.Length);
        Crc32.Hash(entry[..12], entry[12..]);
        payload.CopyTo(entry[HeadSize..]);
        Crc32.Hash(payload, entry[^CheckSize..]);
        try
        {
            RandomAccess.Write(handle, entry, end);
        }
        catch (ArgumentOutOfRangeException tooLarge)
        {
            throw new IOException($"{path} has reached the largest file size that is allowed here.", tooLarge);
        }

        end += entry.Length;
        return end - entry.Length;
    }

    /// <summary>Starts a flush and returns, so that the next sweep is taken while the disk works. It is durable no later for that.</summary>
    public void BeginFlush() => flushing = Task.Run(() => RandomAccess.FlushToDisk(handle));

    public void Dispose()
    {
        Task.WaitAny(flushing);
        handle.Dispose();
    }

    private void CheckVersion()
    {
        byte[] start = ReadBytes(0, FirstEntry);
        if (start.Length < FirstEntry || !start.AsSpan().StartsWith(Signature))
        {
            throw new InputException($"{path} is not an ElaaLab journal.");
        }

        if (BinaryPrimitives.ReadInt32LittleEndian(start.AsSpan(Signature.Length)) is not Version and var version)
        {
            throw new InputException(
                $"{path} is a journal of version {version}, and this ElaaLab reads version {Version}. Update ElaaLab.");
        }
    }

    /// <summary>The entry at an offset if it is whole, and in any case the first offset at which another can start.</summary>
    private (EntryKind Kind, byte[] Payload)? TryRead(long offset, out long next)
    {
        next = offset + 1;
        ReadOnlySpan<byte> head = ReadBytes(offset, HeadSize);
        if (head.Length < HeadSize || !head.StartsWith(Marker) || !Matches(head[..12], head[12..]))
        {
            return null;
        }

        int length = BinaryPrimitives.ReadInt32LittleEndian(head[8..]);
        if (length is < 0 or > MaxPayload || offset + HeadSize + length + CheckSize > RandomAccess.GetLength(handle))
        {
            return null;
        }

        next = offset + HeadSize + length + CheckSize;
        byte[] payload = ReadBytes(offset + HeadSize, length);
        return Matches(payload, ReadBytes(next - CheckSize, CheckSize))
            ? ((EntryKind)BinaryPrimitives.ReadInt32LittleEndian(head[4..]), payload)
            : null;
    }

    private static bool Matches(ReadOnlySpan<byte> data, ReadOnlySpan<byte> check) =>
        check.Length == CheckSize && Crc32.HashToUInt32(data) == BinaryPrimitives.ReadUInt32LittleEndian(check);

    private long FindMarker(long from)
    {
        for (byte[] block; (block = ReadBytes(from, 4096)).Length >= Marker.Length; from += block.Length - Marker.Length + 1)
        {
            if (block.AsSpan().IndexOf(Marker) is >= 0 and var index)
            {
                return from + index;
            }
        }

        return -1;
    }

    private byte[] ReadBytes(long offset, int count)
    {
        var bytes = new byte[count];
        int filled = 0;
        while (filled < count && RandomAccess.Read(handle, bytes.AsSpan(filled), offset + filled) is > 0 and var read)
        {
            filled += read;
        }

        return filled == count ? bytes : bytes[..filled];
    }
}
