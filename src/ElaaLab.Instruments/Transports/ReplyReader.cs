using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace ElaaLab.Instruments.Transports;

/// <summary>Cuts what a transport receives into lines and IEEE 488.2 blocks.</summary>
internal sealed class ReplyReader(ITransport transport)
{
    /// <summary>The longest reply, in bytes.</summary>
    public const int MaxReply = 256 << 20;

    /// <summary>The most text that may stand before a block's '#'.</summary>
    private const int MaxPrefix = 128;

    /// <summary>Each byte that arrives puts the deadline back, so that a long trace on a slow bus (20 kB/s) is not cut off.</summary>
    private static readonly TimeSpan TimePerByte = TimeSpan.FromMicroseconds(50);

    private static readonly TimeSpan TrailerPatience = TimeSpan.FromMilliseconds(250);

    private byte[] buffer = new byte[4096];
    private int start, end;
    private long waitStart;
    private TimeSpan allowance;
    private bool sendsTrailer = true;

    private Span<byte> Unread => buffer.AsSpan(start, end - start);

    /// <summary>Starts the clock for the next reply.</summary>
    public ReplyReader Within(TimeSpan timeout)
    {
        (waitStart, allowance) = (Stopwatch.GetTimestamp(), timeout);
        return this;
    }

    public void Discard() => start = end = 0;

    /// <summary>The next line that is not blank, trimmed.</summary>
    public async Task<string> ReadLineAsync(CancellationToken cancellation)
    {
        await SkipBlanksAsync(due: null, cancellation);
        return (await ReadUntilAsync([(byte)'\n'], cancellation)).Trim();
    }

    /// <summary>The text before a marker, or before the end of the message.</summary>
    public async Task<string> ReadUntilAsync(byte[] marker, CancellationToken cancellation)
    {
        int searched = 0, found;
        while ((found = Unread[searched..].IndexOf(marker)) < 0)
        {
            if (transport.MarksEnd && end > start)
            {
                return Encoding.Latin1.GetString(Take(end - start));
            }

            searched = Math.Max(0, Unread.Length - marker.Length + 1);
            await FillAsync(marker[^1] == '\n' ? null : 1, cancellation);
        }

        return Encoding.Latin1.GetString(Take(searched + found + marker.Length)[..^marker.Length]);
    }

    /// <summary>The payload of a block; or null, with nothing taken, if the reply is a plain line.</summary>
    public async Task<byte[]?> ReadBlockAsync(CancellationToken cancellation)
    {
        await SkipBlanksAsync(due: 1, cancellation);
        int prefix = 0;
        while (Unread[prefix] != '#')
        {
            if (Unread[prefix] == '\n' || ++prefix > MaxPrefix || !await HasAsync(prefix + 1, cancellation))
            {
                return null;
            }
        }

        Take(prefix + 1);
        byte[] payload = await TakeAsync(await ReadLengthAsync(cancellation), cancellation);
        await SkipTrailerAsync(cancellation);
        return payload;
    }

    public async Task<byte[]> TakeAsync(int count, CancellationToken cancellation) => await HasAsync(count, cancellation)
        ? Take(count).ToArray()
        : throw new IOException($"a block was cut short after {Unread.Length} of {count} bytes");

    /// <summary>Waits for more bytes; where the transport marks ends, for the whole of the next message.</summary>
    public async Task FillAsync(int? due, CancellationToken cancellation)
    {
        Chunk chunk;
        do
        {
            TimeSpan left = allowance - Stopwatch.GetElapsedTime(waitStart);
            chunk = await Deadline.RunAsync(left, token => transport.ReceiveAsync(due, left, token), cancellation);
            Append(chunk.Bytes.Span);
            allowance += chunk.Bytes.Length * TimePerByte;
        }
        while (transport.MarksEnd && !chunk.EndsMessage);
    }

    private async Task<int> ReadLengthAsync(CancellationToken cancellation)
    {
        char digits = (char)(await TakeAsync(1, cancellation))[0];
        if (digits == '0')
        {
            return transport.MarksEnd
                ? Unread.Length - (Unread is [.., (byte)'\n'] ? 1 : 0)
                : throw new IOException("a block came without a length, which this link cannot frame. Use HiSLIP or VXI-11");
        }

        string length = digits switch
        {
            '(' => await ReadUntilAsync([(byte)')'], cancellation),
            >= '1' and <= '9' => Encoding.Latin1.GetString(await TakeAsync(digits - '0', cancellation)),
            _ => "",
        };
        return int.TryParse(length, NumberStyles.None, CultureInfo.InvariantCulture, out int count) && count <= MaxReply
            ? count
            : throw new IOException(
                $"a block's header {Instrument.Quote($"#{digits}{length}")} is not a length of at most {MaxReply >> 20} MiB");
    }

    /// <summary>
    /// Most instruments end a block with a line feed, and some object to a command that comes before it is read. Others send
    /// none, so after one vain wait there is no other. A line feed that comes late after all is a blank line, and is skipped.
    /// </summary>
    private async Task SkipTrailerAsync(CancellationToken cancellation)
    {
        if (transport.MarksEnd)
        {
            Discard();
        }
        else if (sendsTrailer && Unread.IsEmpty)
        {
            try
            {
                await Within(TrailerPatience).FillAsync(1, cancellation);
            }
            catch (TimeoutException)
            {
                sendsTrailer = false;
            }
        }
    }

    private async Task SkipBlanksAsync(int? due, CancellationToken cancellation)
    {
        int first;
        for (TimeSpan allowed = allowance; (first = Unread.IndexOfAnyExcept("\r\n\0 "u8)) < 0;)
        {
            // Blanks earn no time, since nothing limits their number.
            Discard();
            allowance = allowed;
            await FillAsync(due, cancellation);
        }

        start += first;
    }

    /// <summary>Waits until so many bytes are there; false if the message ended with fewer.</summary>
    private async Task<bool> HasAsync(int count, CancellationToken cancellation)
    {
        while (Unread.Length < count && !transport.MarksEnd)
        {
            await FillAsync(count - Unread.Length, cancellation);
        }

        return Unread.Length >= count;
    }

    private Span<byte> Take(int count)
    {
        start += count;
        return buffer.AsSpan(start - count, count);
    }

    private void Append(ReadOnlySpan<byte> bytes)
    {
        int unread = end - start;
        if (unread + bytes.Length > MaxReply + Transport.MaxChunk)
        {
            throw new IOException($"a reply is longer than the limit of {MaxReply >> 20} MiB");
        }

        if (end + bytes.Length > buffer.Length)
        {
            byte[] roomy = unread + bytes.Length > buffer.Length / 2 ? new byte[2 * (unread + bytes.Length)] : buffer;
            Unread.CopyTo(roomy);
            (buffer, start, end) = (roomy, 0, unread);
        }

        bytes.CopyTo(buffer.AsSpan(end));
        end += bytes.Length;
    }
}
