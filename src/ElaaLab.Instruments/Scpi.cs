using System.Text.RegularExpressions;

namespace ElaaLab.Instruments;

/// <summary>
/// The exchanges that SCPI instruments have in common. Write numbers into commands with <see cref="FormattableString.Invariant"/>.
/// </summary>
public static partial class Scpi
{
    private const int MaxErrors = 200, MaxStaleLines = 10_000;
    private const string NamePattern = @"^(100 Connection accepted *)?(?<name>[A-Za-z][ -~]{3,500})";

    private static readonly TimeSpan OptionalReplyWait = TimeSpan.FromSeconds(1.5);

    /// <summary>
    /// Asks <c>*IDN?</c>, and returns its fields trimmed. A greeting, and replies owed to an earlier connection, are passed over.
    /// </summary>
    public static async Task<string> IdentifyAsync(this Instrument instrument, CancellationToken cancellation)
    {
        string line = await instrument.QueryAsync("*IDN?", cancellation);
        for (int skipped = 0; skipped < MaxStaleLines && instrument.Link != LinkKind.Messages && !Identity().IsMatch(line); skipped++)
        {
            // If nothing follows, this was the answer after all, from a device that does not keep to the four fields.
            if (await instrument.TryReadLineAsync(instrument.Timeout, cancellation) is not { } next)
            {
                break;
            }

            line = next;
        }

        // On a serial port this may have answered an earlier *IDN?, with the answer to this one still to come.
        if (instrument.Link == LinkKind.Serial)
        {
            await instrument.ClearAsync(cancellation);
        }

        return Name().Match(line) is { Success: true } match
            ? string.Join(',', match.Groups["name"].Value.Split(',', StringSplitOptions.TrimEntries))
            : throw instrument.Unexpected(line, "a maker and a model");
    }

    /// <summary>Sends settings, and checks the error queue after each, so that a refusal names its command.</summary>
    public static async Task SetAsync(this Instrument instrument, IEnumerable<string> commands, CancellationToken cancellation)
    {
        foreach (string command in commands)
        {
            await instrument.WriteLineAsync(command, cancellation);
            if (await instrument.ReadErrorsAsync(cancellation) is [_, ..] errors)
            {
                throw instrument.Failure(
                    $"the instrument refused {Instrument.Quote(command)} with {string.Join("; ", errors)}. Check that setting.");
            }
        }
    }

    /// <summary>Sends a setting that not every model has, and says whether it was taken.</summary>
    public static async Task<bool> TrySetAsync(this Instrument instrument, string command, CancellationToken cancellation)
    {
        await instrument.WriteLineAsync(command, cancellation);
        return await instrument.ReadErrorsAsync(cancellation) is [];
    }

    /// <summary>Empties the error queue, and returns what was in it.</summary>
    public static async Task<IReadOnlyList<string>> ReadErrorsAsync(this Instrument instrument, CancellationToken cancellation)
    {
        var errors = new List<string>();
        string entry;
        do
        {
            entry = await instrument.QueryAsync("SYST:ERR?", cancellation);
            if (NoError().IsMatch(entry))
            {
                return errors;
            }

            errors.Add(Instrument.Quote(entry));
        }
        while (errors.Count <= MaxErrors);

        throw instrument.Unexpected(entry, "the end of the error queue");
    }

    /// <summary>
    /// Requires the error queue to hold nothing but reports of an overload, and says whether it held one. Any other error in
    /// mid-run is transient, since configuring again may cure it.
    /// </summary>
    public static async Task<bool> CheckErrorsAsync(this Instrument instrument, CancellationToken cancellation)
    {
        IReadOnlyList<string> errors = await instrument.ReadErrorsAsync(cancellation);
        return errors.All(error => error.Contains("overload", StringComparison.OrdinalIgnoreCase))
            ? errors.Count > 0
            : throw instrument.TransientFailure($"the instrument reports {string.Join("; ", errors.Take(5))}.");
    }

    /// <summary>Waits with <c>*OPC?</c> until the instrument has finished what it was told.</summary>
    public static async Task WaitUntilDoneAsync(this Instrument instrument, TimeSpan timeout, CancellationToken cancellation)
    {
        await instrument.WriteLineAsync("*OPC?", cancellation);
        if (await instrument.ReadLineAsync(timeout, cancellation) is not ("1" or "+1") and var reply)
        {
            throw instrument.Unexpected(reply, "1");
        }
    }

    /// <summary>Asks for one number.</summary>
    public static async Task<double> QueryNumberAsync(this Instrument instrument, string query, CancellationToken cancellation)
    {
        string reply = await instrument.QueryAsync(query, cancellation);
        return ScpiNumbers.Parse(reply) is [var number] ? number : throw instrument.Unexpected(reply, "a number");
    }

    /// <summary>Asks for an array. SCPI's stand-ins for NaN and infinity become those. The caller checks the count.</summary>
    public static async Task<double[]> QueryNumbersAsync(
        this Instrument instrument, string query, DataFormat format, TimeSpan timeout, CancellationToken cancellation)
    {
        await instrument.WriteLineAsync(query, cancellation);
        if (await instrument.TryReadBlockAsync(timeout, cancellation) is { } block)
        {
            return ScpiNumbers.Decode(block, format)
                ?? throw instrument.Unexpected($"a block of {block.Length} bytes", $"numbers in {format}");
        }

        string line = await instrument.ReadLineAsync(instrument.Timeout, cancellation);
        return ScpiNumbers.Parse(line) ?? throw instrument.Unexpected(line, "numbers");
    }

    /// <summary>
    /// Asks for numbers that not every model offers; null if this one does not. Such a model stays silent, so the wait is short,
    /// and the error queue then tells an unknown query from a lost reply.
    /// </summary>
    public static async Task<double[]?> TryQueryNumbersAsync(
        this Instrument instrument, string query, DataFormat format, CancellationToken cancellation)
    {
        TimeSpan brief = OptionalReplyWait < instrument.Timeout ? OptionalReplyWait : instrument.Timeout;
        foreach (TimeSpan wait in new[] { brief, instrument.Timeout })
        {
            try
            {
                return await instrument.QueryNumbersAsync(query, format, wait, cancellation);
            }
            catch (DeviceException silence) when (silence.InnerException is TimeoutException)
            {
                await instrument.ClearAsync(cancellation);
                await instrument.IdentifyAsync(cancellation);
                if (await instrument.ReadErrorsAsync(cancellation) is [_, ..])
                {
                    break;
                }
            }
        }

        return null;
    }

    /// <summary>
    /// Printable text that starts with a letter, as no late number or error code does. VectorStar puts a greeting before it.
    /// </summary>
    [GeneratedRegex(NamePattern + "$")]
    private static partial Regex Name();

    [GeneratedRegex(NamePattern + "(?<=(,[^,]+){2})$")]
    private static partial Regex Identity();

    /// <summary>Anritsu gives no number.</summary>
    [GeneratedRegex(@"^([+-]?0+\s*(,|$)|""?no error)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NoError();
}
