using System.Buffers.Binary;
using System.IO.Hashing;
using Microsoft.Win32.SafeHandles;

namespace ElaaLab.Recordings.Journals;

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
    private readonly List<EntryKind?> lost = [];
    private Task flushing = Task.CompletedTask;
    private long end = FirstEntry;

    private JournalFile(string path, FileMode mode, FileAccess access)
    {
        this.path = path;
        handle = File.OpenHandle(path, mode, access, FileShare.ReadWrite | FileShare.Delete);
    }

    /// <summary>The kind of each entry that <see cref="Scan"/> found damaged, or null where the kind was damaged too.</summary>
    public IReadOnlyList<EntryKind?> Lost => lost;

    private static ReadOnlySpan<byte> Signature => "elaalab-journal\n"u8;

    private static ReadOnlySpan<byte> Marker => "\u001eELJ"u8;

    public static bool IsJournal(string path)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        using var file = new JournalFile(path, FileMode.Open, FileAccess.Read);
        return file.HasSignature();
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
        long length = RandomAccess.GetLength(handle);
        (long Offset, int Losses)? torn = null;
        for (long at = FirstEntry; at < length;)
        {
            var (kind, payload, next) = TryRead(at);
            if (payload is not null)
            {
                torn = null;
                yield return (at, kind!.Value, payload);
            }
            else
            {
                torn ??= next > length ? (at, lost.Count) : null;
                lost.Add(kind);
            }

            at = kind is not null && next <= length ? next : FindMarker(at + 1) ?? length;
        }

        // An entry that the file's end cuts short is what a crash leaves, and was never reported as stored.
        (end, int losses) = torn ?? (length, lost.Count);
        lost.RemoveRange(losses, lost.Count - losses);
    }

    /// <summary>Removes what a crash left of an entry after the last whole one.</summary>
    public void DropTornTail() => RandomAccess.SetLength(handle, end);

    public byte[] Read(long offset) =>
        TryRead(offset).Payload ?? throw new IOException($"{path}: the entry at byte {offset} no longer matches its checksum.");

    /// <summary>Adds an entry and returns its offset. It waits for the last flush, and throws if that failed.</summary>
    public long Append(EntryKind kind, ReadOnlySpan<byte> payload)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(payload.Length, MaxPayload);
        EndFlush();
        if (RandomAccess.GetLength(handle) < end)
        {
            throw new IOException($"{path} was cut short by another program while it was being written.");
        }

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

    /// <summary>Starts a flush, so that the next sweep is taken while the disk works. It is durable no later for that.</summary>
    public void BeginFlush()
    {
        EndFlush();
        flushing = Task.Run(() =>
        {
            Disk.Flush(handle, path);

            // An open file takes writes as before when it has been deleted. Windows may state the length of an open file late.
            if (new FileInfo(path) is var named && (!named.Exists || (!OperatingSystem.IsWindows() && named.Length != end)))
            {
                throw new FileNotFoundException($"{path} was removed, renamed or replaced while it was being written.", path);
            }
        });
    }

    /// <summary>Waits for the last flush. Once one has failed, this always throws, as a later flush would not report that loss.</summary>
    public void EndFlush() => flushing.GetAwaiter().GetResult();

    public void CopyTo(string target)
    {
        using FileStream copy = File.Create(target);
        for (byte[] block; (block = ReadBytes(copy.Length, 1 << 20)).Length > 0;)
        {
            copy.Write(block);
        }
    }

    public void Dispose()
    {
        Task.WaitAny(flushing);
        handle.Dispose();
    }

    /// <summary>Where the signature is damaged, a header in its usual place says as much.</summary>
    private bool HasSignature() => ReadBytes(0, FirstEntry).AsSpan().StartsWith(Signature) || TryRead(FirstEntry).Kind == EntryKind.Header;

    private void CheckVersion()
    {
        byte[] start = ReadBytes(0, FirstEntry);
        if (start.Length < FirstEntry || !HasSignature())
        {
            throw new InputException($"{path} is not an ElaaLab journal.");
        }

        if (BinaryPrimitives.ReadInt32LittleEndian(start.AsSpan(Signature.Length)) is not Version and var version)
        {
            throw new InputException(
                $"{path} is a journal of version {version}, and this ElaaLab reads version {Version}. Update ElaaLab.");
        }
    }

    /// <summary>The kind of the entry at an offset if its head is whole, its payload if that is whole too, and where it ends.</summary>
    private (EntryKind? Kind, byte[]? Payload, long End) TryRead(long offset)
    {
        ReadOnlySpan<byte> head = ReadBytes(offset, HeadSize);
        if (head.Length < HeadSize || !head.StartsWith(Marker) || !Matches(head[..12], head[12..])
            || BinaryPrimitives.ReadInt32LittleEndian(head[8..]) is not (>= 0 and <= MaxPayload and var length))
        {
            return (null, null, offset + HeadSize);
        }

        long next = offset + HeadSize + length + CheckSize;
        byte[]? payload = next > RandomAccess.GetLength(handle) ? null : ReadBytes(offset + HeadSize, length);
        bool whole = payload is not null && Matches(payload, ReadBytes(next - CheckSize, CheckSize));
        return ((EntryKind)BinaryPrimitives.ReadInt32LittleEndian(head[4..]), whole ? payload : null, next);
    }

    private static bool Matches(ReadOnlySpan<byte> data, ReadOnlySpan<byte> check) =>
        check.Length == CheckSize && Crc32.HashToUInt32(data) == BinaryPrimitives.ReadUInt32LittleEndian(check);

    private long? FindMarker(long from)
    {
        for (byte[] block; (block = ReadBytes(from, 4096)).Length >= Marker.Length; from += block.Length - Marker.Length + 1)
        {
            if (block.AsSpan().IndexOf(Marker) is >= 0 and var index)
            {
                return from + index;
            }
        }

        return null;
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
