namespace ElaaLab.Hdf5.Structures;

/// <summary>The kinds of header message that matter here, numbered as in the file.</summary>
internal enum MessageKind
{
    Dataspace = 1, LinkInfo = 2, DataType = 3, OldFillValue = 4, FillValue = 5, Link = 6, ExternalFiles = 7, Layout = 8,
    Filters = 11, Attribute = 12, Continuation = 16, SymbolTable = 17, AttributeInfo = 21,
}

/// <summary>The messages that describe a group or an array.</summary>
internal sealed class ObjectHeader
{
    private const int SharedFlag = 2;

    private readonly Hdf5File file;
    private readonly List<(MessageKind Kind, int Flags, ByteReader Body)> messages = [];

    public ObjectHeader(Hdf5File file, long address)
    {
        this.file = file;
        ByteReader prefix = file.ReadUpTo(address, 40);
        bool old = prefix.Byte() == 1;
        int flags = old ? 0 : (prefix = prefix.Restarted()).Expect("OHDR\x02"u8).Byte();
        int size = old ? prefix.Skip(7).Int(4) : prefix.Skip(((flags & 0x20) / 2) + ((flags & 0x10) / 4)).Int(1 << (flags & 3));
        ReadMessages(
            old ? file.Read(address + 16, size) : file.Read(address, prefix.Position + size + 4L).Skip(prefix.Position), old, flags);

        long total = size;
        for (int next = 0; next < messages.Count; next++)
        {
            if (messages[next] is (MessageKind.Continuation, _, var where))
            {
                ByteReader block = file.Read(where.Address(), where.Length());
                if ((total += block.Remaining) > Math.Min(file.Length, 1 << 25))
                {
                    throw file.Damaged("an object's header has no end");
                }

                ReadMessages(old ? block : block.Expect("OCHK"u8), old, flags);
            }
        }
    }

    /// <summary>Follows a message that is kept elsewhere, as the type of an array is when that type has a name.</summary>
    public static ByteReader Shared(Hdf5File file, ByteReader pointer, MessageKind kind)
    {
        int version = pointer.Byte(), place = pointer.Byte();
        if (version == 3 && place != 2)
        {
            throw file.Unsupported("it keeps a table of shared header messages");
        }

        var owner = new ObjectHeader(file, pointer.Skip(version == 1 ? 6 + file.LengthSize : 0).Address());
        return owner.messages.Find(message => message.Kind == kind && (message.Flags & SharedFlag) == 0).Body
            ?? throw file.Damaged($"a shared {kind} is missing");
    }

    public bool Has(MessageKind kind) => messages.Exists(message => message.Kind == kind);

    public IEnumerable<ByteReader> All(MessageKind kind) =>
        from message in messages
        where message.Kind == kind
        select (message.Flags & SharedFlag) == 0 ? message.Body.Restarted() : Shared(file, message.Body.Restarted(), kind);

    public ByteReader? First(MessageKind kind) => All(kind).FirstOrDefault();

    public ByteReader Required(MessageKind kind) => First(kind) ?? throw file.Damaged($"an array has no {kind}");

    private void ReadMessages(ByteReader block, bool old, int headerFlags)
    {
        int padding = old ? 3 : (headerFlags & 4) / 2, checksum = old ? 0 : 4;
        while (block.Remaining - checksum >= (old ? 5 : 4) + padding)
        {
            int kind = block.Int(old ? 2 : 1), size = block.Int(2), flags = block.Byte();
            ByteReader body = block.Skip(padding).Slice(size);
            if (kind != 0)
            {
                messages.Add(((MessageKind)kind, flags, body));
            }
        }

        if (!old)
        {
            block.Skip(block.Remaining - checksum).VerifyChecksum();
        }
    }
}
