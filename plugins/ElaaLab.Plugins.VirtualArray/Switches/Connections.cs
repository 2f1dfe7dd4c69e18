namespace ElaaLab.Plugins.VirtualArray.Switches;

/// <summary>A selector's connections. Switches in one box share one, since most boxes take only one.</summary>
internal sealed class Connections(Action<string> log) : IAsyncDisposable
{
    private readonly Dictionary<(Type, string), IAsyncDisposable> open = [];

    public Action<string> Log => log;

    public async Task<T> ShareAsync<T>(InstrumentOptions options, Func<Task<T>> connect)
        where T : IAsyncDisposable
    {
        var key = (typeof(T), options.Resource.Trim());
        return (T)(open.GetValueOrDefault(key) ?? (open[key] = await connect()));
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(open.Values.Select(connection => connection.DisposeAsync().AsTask()));
        open.Clear();
    }
}
