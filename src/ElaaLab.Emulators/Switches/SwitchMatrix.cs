namespace ElaaLab.Emulators.Switches;

/// <summary>
/// A SCPI switch whose relays are independent, so that nothing stops two paths from being closed at once. One starts closed.
/// It can also hold RF multiplexers such as the Keysight 34941A, whose banks each have one channel closed at all times.
/// </summary>
internal sealed class SwitchMatrix : ScpiDevice
{
    private readonly HashSet<string> fitted = [], closed = [];
    private readonly List<string[]> banks = [];

    /// <param name="lab">The bench.</param>
    /// <param name="keithley">Whether it is a Keithley S46, which lists its closed channels and cannot be asked about one.</param>
    public SwitchMatrix(Lab lab, bool keithley = false)
        : base(lab, keithley ? "KEITHLEY INSTRUMENTS INC.,MODEL SYSTEM 46,EMULATED,A04" : "Keysight Technologies,34980A,EMULATED,2.51")
    {
        Command("[ROUTe:]CLOSe", call => Change(() => Array.ForEach(Relays(call), Close)));
        Command("[ROUTe:]OPEN", call => Change(() => Open(Relays(call))));
        Command("[ROUTe:]OPEN:ALL", _ => Change(() => closed.RemoveWhere(relay => BankOf(relay) is [])));
        Query("[ROUTe:]CLOSe?", call => !keithley ? string.Join(',', Relays(call).Select(relay => closed.Contains(relay) ? 1 : 0))
            : call.Arguments is [] ? $"(@{string.Join(',', closed)})"
            : throw new ScpiError(-108, "Parameter not allowed"));
    }

    /// <summary>A relay that has welded shut.</summary>
    public string? Stuck { get; set; }

    /// <summary>Makes these channels one bank of an RF multiplexer, which starts on its first. Call it after <see cref="Fit"/>.</summary>
    public void FitBank(params string[] bank)
    {
        banks.Add(bank);
        fitted.UnionWith(bank);
        Close(bank[0]);
    }

    /// <summary>Wires a port to each channel, and gives the way to tell which port is through.</summary>
    public Func<int?> Fit(IReadOnlyList<string> channels)
    {
        string[][] paths = [.. channels.Select(channel => channel.Split(',', StringSplitOptions.TrimEntries))];
        fitted.UnionWith(paths.SelectMany(path => path));
        closed.UnionWith(paths[^1]);
        return () =>
        {
            lock (closed)
            {
                return paths.Index().Where(path => Array.TrueForAll(path.Item, closed.Contains)).ToArray() is [var only]
                    ? only.Index
                    : null;
            }
        };
    }

    private string[] BankOf(string relay) => banks.Find(bank => bank.Contains(relay)) ?? [];

    private void Close(string relay)
    {
        closed.ExceptWith(BankOf(relay));
        closed.Add(relay);
    }

    private void Open(string[] relays)
    {
        ScpiError.Conflict().ThrowUnless(relays.All(relay => BankOf(relay) is []));
        closed.ExceptWith(relays.Where(relay => relay != Stuck));
    }

    private void Change(Action change)
    {
        lock (closed)
        {
            change();
        }
    }

    private string[] Relays(ScpiCall call)
    {
        string[] relays = call[0] is ['(', '@', .. var list, ')'] ? list.Split(',', StringSplitOptions.TrimEntries) : [""];
        return relays.All(fitted.Contains) ? relays : throw new ScpiError(-222, "Channel number out of range");
    }
}
