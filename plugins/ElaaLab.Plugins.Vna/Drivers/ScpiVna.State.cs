using System.Globalization;
using System.Text.RegularExpressions;

namespace ElaaLab.Plugins.Vna.Drivers;

/// <summary>What the analyser's last user left on. A model may lack any of these commands, and is measured all the same.</summary>
internal sealed partial class ScpiVna
{
    /// <summary>A FieldFox takes several seconds to load another mode.</summary>
    private static readonly TimeSpan ModeChange = TimeSpan.FromSeconds(30);

    /// <summary>Notes the trigger mode, to put it back at the end, and makes channel 1 wait for our trigger alone.</summary>
    private async Task TakeOverAsync(Action<string> log, CancellationToken cancellation)
    {
        if (dialect.Mode is { } mode)
        {
            // A model with no other mode may lack the command.
            await Instrument.WriteLineAsync(mode, cancellation);
            await AwaitOverlappedAsync(cancellation);
            await Instrument.ReadErrorsAsync(cancellation);
        }

        foreach (string header in dialect.TriggerMode.Where(header => !found.ContainsKey(header)))
        {
            found[header] = await TryQueryAsync($"{header}?", cancellation);
        }

        Instrument.BeforeClosing(HandBackAsync, log);
        await TryEachAsync(dialect.TakeOver, cancellation);
        await Instrument.SetAsync(dialect.Arm, cancellation);
        await AwaitOverlappedAsync(cancellation);
    }

    private Task AwaitOverlappedAsync(CancellationToken cancellation) =>
        dialect.Overlaps ? Instrument.WaitUntilDoneAsync(Instrument.Timeout + ModeChange, cancellation) : Task.CompletedTask;

    private async Task HandBackAsync(CancellationToken cancellation)
    {
        if (sweeping)
        {
            await Instrument.WriteLineAsync("ABOR", cancellation);
        }

        if (lacksRfSwitch)
        {
            return;
        }

        // If RF cannot be turned off, this throws, and the analyser stays on hold.
        await Instrument.SetAsync([dialect.RfOff], cancellation);
        await TryEachAsync(dialect.Release, cancellation);
        await TryEachAsync(
            dialect.TriggerMode.Select(header => $"{header} {found[header]}").Where(command => Restorable().IsMatch(command)),
            cancellation);
    }

    /// <summary>Turns off all processing of our traces, and asks for a plain sweep.</summary>
    private async Task NeutraliseAsync(CancellationToken cancellation)
    {
        foreach (var (trace, settings) in SettingsByTrace())
        {
            await Instrument.WriteLineAsync(dialect.Select(trace), cancellation);
            foreach (Setting setting in settings)
            {
                await Instrument.WriteLineAsync($"{setting.Header} {setting.Neutral}", cancellation);
                IReadOnlyList<string> errors = await Instrument.ReadErrorsAsync(cancellation);

                // A model that knows the header may have refused because the function cannot be turned off.
                Record(setting, errors switch
                {
                    [] => setting.Neutral,
                    [var error, ..] when UnknownHeader().IsMatch(error) => null,
                    _ => await TryQueryAsync($"{setting.Header}?", cancellation),
                }, $"It refused '{setting.Header} {setting.Neutral}'. Change that on its front panel.");
            }
        }
    }

    /// <summary>Records the calibration, and whatever the user's own commands have turned on again.</summary>
    private async Task RecordStateAsync(CancellationToken cancellation)
    {
        foreach (var (trace, settings) in Setup.Options.Setup is [] ? [] : SettingsByTrace())
        {
            await Instrument.WriteLineAsync(dialect.Select(trace), cancellation);
            foreach (Setting setting in settings.Where(setting => Info.Settings[setting.Key] == setting.Describe(setting.Neutral)))
            {
                Record(setting, await TryQueryAsync($"{setting.Header}?", cancellation), advice: null);
            }
        }

        foreach (Setting setting in dialect.Calibration.SelectMany(setting => setting.At(Setup.Ports)))
        {
            string? value = await TryQueryAsync($"{setting.Header}?", cancellation);
            Record(setting, value, Setup.Sets(setting.Header)
                ? null
                : $"Add '{setting.Header} {setting.Neutral}' to 'setup' to turn it off, "
                    + $"or '{setting.Header} {(setting.Describe(value) == "on" ? "ON" : value)}' to keep it without this warning.");
        }
    }

    private IEnumerable<(Trace Trace, IEnumerable<Setting> Settings)> SettingsByTrace() => traces.Select(trace => (
        trace,
        (trace.Number == 1 ? dialect.ChannelSettings : []).SelectMany(setting => setting.At(Setup.DrivenPorts))
            .Concat(dialect.TraceSettings.Select(setting => setting.Of(trace)))));

    private async Task TryEachAsync(IEnumerable<string> commands, CancellationToken cancellation)
    {
        foreach (string command in commands)
        {
            await Instrument.TrySetAsync(command, cancellation);
        }
    }

    /// <summary>Neither an overload nor a reply that was left unread (-400 to -499) is a refusal.</summary>
    private Task<string?> TryQueryAsync(string query, CancellationToken cancellation) => Instrument.TryQueryAsync(
        query, async () => (await Instrument.ReadErrorsAsync(cancellation)).Any(error => !NoRefusal().IsMatch(error)), cancellation);

    private async Task<double?> TryNumberAsync(string query, CancellationToken cancellation) =>
        double.TryParse(await TryQueryAsync(query, cancellation), CultureInfo.InvariantCulture, out double number)
            && Math.Abs(number) < ScpiInfinity
            ? number
            : null;

    /// <summary>A command with one word as its value, but not a PNA's single or group, which would start a sweep.</summary>
    [GeneratedRegex(@"^\S+ (?<!MODE (?=SING|GRO))\+?[A-Z0-9]+$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Restorable();

    [GeneratedRegex("-11[0-4]|header", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex UnknownHeader();

    [GeneratedRegex("^'-4[0-9]{2}|overload", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NoRefusal();
}
