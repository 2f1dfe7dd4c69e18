namespace ElaaLab.Emulators.Links;

/// <summary>What an instrument sends back, with its terminator, and what is to go wrong with it.</summary>
internal sealed record Reply(byte[] Bytes)
{
    /// <summary>Whether the link breaks instead.</summary>
    public bool DropsLink { get; init; }

    /// <summary>Whether the client may have given up on it.</summary>
    public bool IsLate { get; init; }

    public static Reply Text(string text) => new(Encoding.Latin1.GetBytes(text));

    public async Task<Reply> SpoiltAsync(Fault fault, TimeSpan lateness, CancellationToken cancellation)
    {
        bool late = fault is Fault.LateCompletion or Fault.LateData;
        await Task.Delay(late ? lateness : TimeSpan.Zero, cancellation);
        return new(fault == Fault.Cut ? Bytes[..(Bytes.Length / 2)] : Bytes) { DropsLink = fault == Fault.Drop, IsLate = late };
    }

    public async Task SendAsync(Wire wire, CancellationToken cancellation)
    {
        if (DropsLink)
        {
            wire.Drop();
        }
        else
        {
            await wire.WriteAsync(Bytes, cancellation);
        }
    }
}
