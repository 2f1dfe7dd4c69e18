using System.Globalization;

namespace ElaaLab.Plugins.Vna.Drivers;

/// <summary>What all analysers share: the account of how they are really set.</summary>
internal abstract class VnaDriver(Instrument instrument, VnaSetup setup) : IReceiver
{
    private readonly Dictionary<string, string> settings = [];
    private readonly List<string> warnings = [];

    public DeviceInfo Info => new(Identity) { Settings = settings, Warnings = warnings };

    public IReadOnlyList<double> Frequencies { get; private set; } = [];

    public IReadOnlyList<string> Parameters { get; } = [.. setup.Measurements.Select(measurement => measurement.Name)];

    public abstract VnaFamily Family { get; }

    protected abstract string Identity { get; }

    protected Instrument Instrument => instrument;

    protected VnaSetup Setup => setup;

    protected SweepSettings Asked => setup.Sweep;

    public abstract Task ConfigureAsync(Action<string> log, CancellationToken cancellation);

    public abstract Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation);

    public ValueTask DisposeAsync() => instrument.DisposeAsync();

    /// <summary>Sweeps the parts of a band in turn, and puts their traces end to end.</summary>
    protected static async Task<Sweep> JoinAsync<TPart>(IEnumerable<TPart> parts, Func<TPart, Task<Sweep>> measure)
    {
        List<Sweep> sweeps = [];
        foreach (TPart part in parts)
        {
            sweeps.Add(await measure(part));
        }

        return sweeps is [var whole]
            ? whole
            : new([.. sweeps[0].Traces.Select((_, trace) => sweeps.SelectMany(sweep => sweep.Traces[trace]).ToArray())])
            {
                Overloaded = sweeps.Exists(sweep => sweep.Overloaded),
            };
    }

    protected void Warn(string warning) => warnings.Add(warning);

    protected void Note(string key, string value) => settings[key] = value;

    protected void Note(string key, double value) => Note(key, value.ToString(CultureInfo.InvariantCulture));

    /// <summary>Notes the settings as read back, and warns of those that the analyser changed.</summary>
    protected void NoteSettings(double? bandwidth, double? power, double? averages)
    {
        Note("if_bandwidth_hz", "IF bandwidth", bandwidth, Asked.IfBandwidth, "Hz", tolerance: 1e-3 * (bandwidth ?? 0));
        Note("power_dbm", "source power", power, Asked.Power, "dBm", tolerance: 0.05);
        Note("averages", "number of averages", averages, Asked.Averages, "sweeps", tolerance: 0);
    }

    /// <summary>
    /// Notes a setting, or that it is unknown. If it changes the data, there is a warning with the advice, unless that is null.
    /// A value that is not neutral is kept in place of another trace's.
    /// </summary>
    protected void Record(Setting setting, string? value, string? advice)
    {
        string text = setting.Describe(value), neutral = setting.Describe(setting.Neutral);
        if (settings.GetValueOrDefault(setting.Key, neutral) == neutral)
        {
            Note(setting.Key, text);
            if (value is not null && !setting.IsNeutral(value) && advice is not null)
            {
                Warn($"The analyser's {setting.Name}{(setting.Port is { } port ? $" at port {port}" : "")} is {text}, "
                    + $"which changes every sweep. {advice}");
            }
        }
    }

    /// <summary>Gives a wait that runs out the name of the key that would make it longer.</summary>
    protected async Task AwaitSweepAsync(Task wait, TimeSpan deadline)
    {
        try
        {
            await wait;
        }
        catch (DeviceException silence) when (silence.InnerException is TimeoutException)
        {
            throw instrument.TransientFailure(
                $"the sweep did not end within {Quantity.Format(deadline.TotalSeconds, "s")}. "
                + "Check the analyser, or raise 'sweep_timeout'.");
        }
    }

    /// <summary>Notes the user's own commands, and the answers to their queries.</summary>
    protected async Task ReadBackAsync(Func<string, Task<string>> query)
    {
        if (setup.Options.Setup is [_, ..] commands)
        {
            Note("setup", string.Join("; ", commands));
        }

        foreach (var (key, command) in setup.Options.ReadBack)
        {
            Note(key, await query(command));
        }
    }

    protected void AcceptAxis(double[] axis)
    {
        Frequencies = VnaSetup.Mismatch(axis, setup.Segments) is { } mismatch
            ? throw instrument.Failure(
                $"the analyser did not take the campaign's sweep: {mismatch}. Change 'sweep' to one within its limits"
                + (setup.Options.Setup is [] ? "." : ", and check 'setup'."))
            : axis;
        Note("start_hz", axis[0]);
        Note("stop_hz", axis[^1]);
        Note("points", axis.Length);
        if (Asked.Segments.Count > 0)
        {
            Note("segments", Asked.Segments.Count);
        }
    }

    /// <summary>For analysers that send the frequencies with each trace.</summary>
    protected void RequireSameAxis(double[] axis, IEnumerable<double> expected)
    {
        if (!axis.SequenceEqual(expected))
        {
            throw instrument.TransientFailure("a trace came with other frequencies than the analyser was set to.");
        }
    }

    private void Note(string key, string name, double? actual, double? asked, string unit, double tolerance)
    {
        if (actual is { } value)
        {
            Note(key, value);
            if (Math.Abs(value - (asked ?? value)) > tolerance)
            {
                Warn($"The analyser set its {name} to {Quantity.Format(value, unit)}, not {Quantity.Format(asked!.Value, unit)}.");
            }
        }
    }
}
