namespace ElaaLab.Plugins.Sdr.Sources;

internal interface IIqSource : IAsyncDisposable
{
    string Identity { get; }

    IReadOnlyDictionary<string, string> Settings { get; }

    IReadOnlyList<string> Warnings => [];

    /// <summary>A fresh capture of at least two symbols, all of whose samples are finite.</summary>
    Task<IqCapture> CaptureAsync(SweepRequest request, CancellationToken cancellation);
}
