using System.Text.RegularExpressions;

namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>The protocol that a stage's templates describe. A reply that they do not describe is a fault.</summary>
internal sealed class SerialStageController(Instrument instrument, SerialStageOptions options, SerialAxis[] axes)
{
    /// <summary>More errors than a controller queues.</summary>
    private const int MaxQueuedErrors = 32;

    private readonly CommandLink link = new(instrument, options.LineEnd, options.Unasked);
    private readonly Dictionary<(string Query, string Reply), string> steady = [];

    public async Task SetUpAsync(CancellationToken cancellation)
    {
        foreach (string template in options.Setup)
        {
            foreach (SerialAxis axis in AxesOf(template))
            {
                await RunAsync(axis, axis.Commands.Command(template), options.Timeout, cancellation);
            }
        }

        // An answer that nobody described must not pass for the answer to a query.
        await CommandLink.AwaitBootAsync(instrument, TimeSpan.Zero, cancellation);
    }

    public async Task<string?> IdentifyAsync(CancellationToken cancellation) => options.Identify is { } query
        ? await AskAsync(axes[0].Commands.Command(query), _ => false, options.Timeout, cancellation)
        : null;

    public Task RunAsync(SerialAxis axis, string command, TimeSpan timeout, CancellationToken cancellation) =>
        options.Reply is { } reply ? ExpectAsync(axis, command, [reply], timeout, cancellation) : link.SendAsync(command, cancellation);

    public async Task<double> ReadAsync(SerialAxis axis, PositionQuery query, CancellationToken cancellation)
    {
        string line = await ExpectAsync(axis, query.Query, [query.Reply], cancellation);
        return double.Parse(axis.Commands.Pattern(query.Reply).Match(line).Groups["position"].Value, CultureInfo.InvariantCulture);
    }

    public Task<bool> IsIdleAsync(SerialAxis axis, CancellationToken cancellation) =>
        DecideAsync(axis, options.Status.Query, options.Status.Idle, options.Status.Moving, cancellation);

    /// <summary>False only if the controller says that the axis has no reference.</summary>
    public async Task<bool> IsReferencedAsync(SerialAxis axis, CancellationToken cancellation) =>
        options.Referenced is not { } query || await DecideAsync(axis, query.Query, query.Yes, query.No, cancellation);

    /// <summary>Reads away the errors from before the run. One that stays is found by the next check.</summary>
    public async Task ClearErrorsAsync(CancellationToken cancellation)
    {
        int errors = 0;
        while (errors < MaxQueuedErrors && await FindFaultAsync(CheckTime.Always, cancellation) is not null)
        {
            errors++;
        }
    }

    /// <summary>Makes the checks of one time, for every axis, and stops the run at the first that fails.</summary>
    public async Task CheckAsync(CheckTime time, CancellationToken cancellation)
    {
        if (await FindFaultAsync(time, cancellation) is { } fault)
        {
            throw Stage.Stop(options, fault);
        }
    }

    /// <summary>All axes are told before any reply is awaited, so that a silent one cannot leave another running.</summary>
    public async Task StopAsync(CancellationToken cancellation)
    {
        foreach (SerialAxis axis in AxesOf(options.Stop))
        {
            await link.SendAsync(axis.Commands.Command(options.Stop), cancellation);
        }

        if (options.Reply is not null)
        {
            await instrument.ClearAsync(cancellation);
        }
    }

    /// <summary>A template without an axis is for the whole controller, and is sent once.</summary>
    private IEnumerable<SerialAxis> AxesOf(string template) => axes.DistinctBy(axis => axis.Commands.Command(template));

    private async Task<string?> FindFaultAsync(CheckTime time, CancellationToken cancellation)
    {
        var exchanges = options.Checks.Where(check => check.When == time).SelectMany(
            _ => axes, (check, axis) => (check, Query: axis.Commands.Command(check.Query), Pattern: axis.Commands.Pattern(check.Reply)));
        foreach (var (check, query, pattern) in exchanges.DistinctBy(one => (one.Query, $"{one.Pattern}")))
        {
            string reply = await AskAsync(query, pattern.IsMatch, options.Timeout, cancellation);
            Match match = pattern.Match(reply);
            string now = match.Groups["steady"].Value, before = steady.GetValueOrDefault((query, $"{pattern}"), now);
            if (!match.Success || now != before)
            {
                string expected = match.Success ? $"{Instrument.Quote(before)} as before" : Instrument.Quote(check.Reply);
                return $"{check.Means.TrimEnd('.')}: the reply to {Instrument.Quote(query)} is {Instrument.Quote(reply)}, not {expected}.";
            }

            steady[(query, $"{pattern}")] = now;
        }

        return null;
    }

    private async Task<bool> DecideAsync(SerialAxis axis, string query, string yes, string no, CancellationToken cancellation) =>
        axis.Commands.Pattern(yes).IsMatch(await ExpectAsync(axis, query, [yes, no], cancellation));

    private Task<string> ExpectAsync(SerialAxis axis, string query, string[] replies, CancellationToken cancellation) =>
        ExpectAsync(axis, axis.Commands.Command(query), replies, options.Timeout, cancellation);

    private async Task<string> ExpectAsync(
        SerialAxis axis, string command, string[] replies, TimeSpan timeout, CancellationToken cancellation)
    {
        bool IsExpected(string line) => replies.Any(reply => axis.Commands.Pattern(reply).IsMatch(line));
        string line = await AskAsync(command, IsExpected, timeout, cancellation);
        return IsExpected(line)
            ? line
            : throw instrument.Unexpected(
                line, $"{string.Join(" or ", replies.Select(Instrument.Quote))}, after {Instrument.Quote(command)}");
    }

    private async Task<string> AskAsync(string command, Func<string, bool> isExpected, TimeSpan timeout, CancellationToken cancellation)
    {
        await link.SendAsync(command, cancellation);
        try
        {
            return await link.ReadReplyAsync(isExpected, timeout, cancellation);
        }
        catch (DeviceException silence) when (silence.InnerException is TimeoutException)
        {
            throw instrument.TransientFailure(
                $"no answer to {Instrument.Quote(command)} within {Quantity.Format(timeout.TotalSeconds, "s")}. "
                + "Check the controller, 'baud_rate' and 'line_end', or raise 'timeout'.");
        }
    }
}
