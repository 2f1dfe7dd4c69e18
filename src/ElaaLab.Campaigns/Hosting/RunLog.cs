using System.Globalization;
using Serilog;
using Serilog.Extensions.Logging;
using ILogger = Microsoft.Extensions.Logging.ILogger;

namespace ElaaLab.Campaigns.Hosting;

/// <summary>Makes loggers that write to the host's log and, when they are called from within a run, to its <c>run.log</c>.</summary>
internal sealed class RunLog(ILoggerFactory host) : ILoggerFactory
{
    private static readonly AsyncLocal<ILogger?> Current = new();

    /// <summary>
    /// Makes <paramref name="path"/> the log of the calling run, and of all that it calls, until the result is disposed of.
    /// </summary>
    public static IDisposable Open(string path)
    {
        var file = new SerilogLoggerProvider(
            new LoggerConfiguration().WriteTo.File(path, formatProvider: CultureInfo.InvariantCulture).CreateLogger(), dispose: true);
        Current.Value = file.CreateLogger("run");
        return file;
    }

    /// <summary>The host's services, with these loggers in place of its own.</summary>
    public IServiceProvider Over(IServiceProvider services, Type user) => new Services(this, services, user);

    public ILogger CreateLogger(string categoryName) => new Both(host.CreateLogger(categoryName));

    public void AddProvider(ILoggerProvider provider) => host.AddProvider(provider);

    public void Dispose()
    {
    }

    private sealed class Both(ILogger host) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => host.BeginScope(state);

        public bool IsEnabled(LogLevel logLevel) => host.IsEnabled(logLevel) || Current.Value?.IsEnabled(logLevel) == true;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            Current.Value?.Log(logLevel, eventId, state, exception, formatter);
            host.Log(logLevel, eventId, state, exception, formatter);
        }
    }

    private sealed class Services(RunLog logs, IServiceProvider host, Type user) : IServiceProvider
    {
        public object? GetService(Type serviceType) =>
            serviceType == typeof(ILogger) ? logs.CreateLogger(user)
            : serviceType == typeof(ILoggerFactory) ? logs
            : serviceType.IsGenericType && serviceType.GetGenericTypeDefinition() == typeof(ILogger<>)
                ? Activator.CreateInstance(typeof(Logger<>).MakeGenericType(serviceType.GenericTypeArguments), logs)
            : host.GetService(serviceType);
    }
}
