using System.Globalization;

namespace ElaaLab.Plugins.Vna.Drivers;

/// <summary>What all analysers share: the account of how they are really set.</summary>
internal abstract class VnaDriver(Instrument instrument, VnaSetup setup) : IReceiver
{
    private readonly Dictionary<string, string> settings = [];
    private readonly List<string> warnings = [];

    public DeviceInfo Info => new(Identity) { Settings = settings, Warnings = warnings };

    public IReadOnlyList<double> Frequencies { get; private set; } = [];

    public IReadOnlyList<string> Parameters => setup.Parameters;

    protected abstract string Identity { get; }

    protected Instrument Instrument => instrument;

    protected VnaSetup Setup => setup;

    protected SweepSettings Asked => setup.Sweep;

    public abstract Task ConfigureAsync(Action<string> log, CancellationToken cancellation);

    public abstract Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation);

    public ValueTask DisposeAsync() => instrument.DisposeAsync();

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
        Frequencies = setup.Mismatch(axis) is { } mismatch
            ? throw instrument.Failure(
                $"the analyser did not take the campaign's sweep: {mismatch}. Change 'sweep' to one within its limits"
                + (setup.Options.Setup is [] ? "." : ", and check 'setup'."))
            : axis;
        Note("start_hz", axis[0]);
        Note("stop_hz", axis[^1]);
        Note("points", axis.Length);
    }

    /// <summary>For analysers that send the frequencies with each trace.</summary>
    protected void RequireSameAxis(double[] axis)
    {
        if (!axis.SequenceEqual(Frequencies))
        {
            throw instrument.TransientFailure("a trace came with other frequencies than the analyser was set to.");
        }
    }

    protected void RequireOnly(params string[] parameters)
    {
        if (Parameters.Except(parameters).FirstOrDefault() is { } other)
        {
            throw instrument.Failure(
                $"this analyser measures {string.Join(", ", parameters)}, but not {other}. Change 'parameters' or 'switch_terms'.");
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
