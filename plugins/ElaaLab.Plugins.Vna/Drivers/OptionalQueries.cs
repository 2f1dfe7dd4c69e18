namespace ElaaLab.Plugins.Vna.Drivers;

/// <summary>Queries that not every model has. One that lacks a query never answers it, and must not cost a whole timeout.</summary>
internal static class OptionalQueries
{
    private static readonly TimeSpan Brief = TimeSpan.FromMilliseconds(250);

    /// <summary>The answer, however late, or null if there is none. <paramref name="refused"/> reads and clears the errors.</summary>
    public static async Task<string?> TryQueryAsync(
        this Instrument instrument, string query, Func<Task<bool>> refused, CancellationToken cancellation)
    {
        if (instrument.Link == LinkKind.Messages)
        {
            return await OverMessagesAsync(instrument, query, refused, cancellation);
        }

        await instrument.WriteLineAsync(query, cancellation);
        if (await instrument.TryReadLineAsync(Brief, cancellation) is not { } answer)
        {
            // Replies keep their order, so an answer that is only late comes before the identity. It has no comma, as that has.
            answer = await instrument.QueryAsync("*IDN?", cancellation);
            if (answer.Contains(',', StringComparison.Ordinal))
            {
                await refused();
                return null;
            }

            await instrument.ReadLineAsync(instrument.Timeout, cancellation);
        }

        return await refused() ? null : answer;
    }

    /// <summary>A second query would cancel the first, so the device is cleared, and its errors tell whether to ask again.</summary>
    private static async Task<string?> OverMessagesAsync(
        Instrument instrument, string query, Func<Task<bool>> refused, CancellationToken cancellation)
    {
        foreach (TimeSpan wait in new[] { Brief, instrument.Timeout })
        {
            await instrument.WriteLineAsync(query, cancellation);
            try
            {
                string answer = await instrument.ReadLineAsync(wait, cancellation);
                return await refused() ? null : answer;
            }
            catch (DeviceException silence) when (silence.InnerException is TimeoutException)
            {
                await instrument.ClearAsync(cancellation);
                await instrument.IdentifyAsync(cancellation);
                if (await refused())
                {
                    break;
                }
            }
        }

        return null;
    }
}
