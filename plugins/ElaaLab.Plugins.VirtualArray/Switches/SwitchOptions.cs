namespace ElaaLab.Plugins.VirtualArray.Switches;

/// <summary>What every kind of switch has. Its ports are the elements in order, or in a cascade the switches of the next level.</summary>
internal abstract record SwitchOptions : InstrumentOptions
{
    [Description("The switch's channel for each element, in element order. By default they count up from 'first_channel'.")]
    public IReadOnlyList<string> Channels { get; init; } = [];

    [Description("The channel of element 1, such as 101."), Range(0, 1_000_000)]
    public int FirstChannel { get; init; } = 1;

    [Description("The wait after switching, for the contacts to settle.")]
    public TimeSpan SettleTime { get; init; } = TimeSpan.FromMilliseconds(20);

    /// <summary>What limits the trust in this switch, if anything.</summary>
    public virtual string? Warning => null;

    public string ChannelAt(int port) => Channels.Count > 0 ? Channels[port].Trim() : $"{FirstChannel + port}";

    /// <summary>Requires a channel of its own for each of so many ports.</summary>
    public void Check(int ports)
    {
        if (Channels.Count > 0 && Channels.Count != ports)
        {
            throw new InputException(
                $"{Resource}: 'channels' lists {Channels.Count} channels, but {ports} are needed, one for each port in use.");
        }

        var seen = new HashSet<string>();
        foreach (string channel in Enumerable.Range(0, ports).Select(ChannelAt))
        {
            if ((seen.Add(channel) ? Objection(channel) : "is listed twice. Give each element its own") is { } objection)
            {
                throw new InputException($"{Resource}: the channel {Instrument.Quote(channel)} {objection}.");
            }
        }
    }

    /// <summary>Why the switch cannot have this channel, as the end of a sentence; null if it can.</summary>
    public abstract string? Objection(string channel);

    public abstract Task<ISwitch> OpenAsync(int ports, Connections connections, CancellationToken cancellation);
}

/// <summary>One open switch. Its connection belongs to <see cref="Connections"/>.</summary>
internal interface ISwitch
{
    string Identity { get; }

    Task SetAsync(string channel, CancellationToken cancellation);

    /// <summary>Throws unless the switch says that it is on this channel.</summary>
    Task ConfirmAsync(string channel, CancellationToken cancellation);
}
