using ElaaLab.Analysis;
using ElaaLab.Estimation;
using ElaaLab.Recordings;
using ElaaLab.Reports;

namespace ElaaLab.Live.Service;

/// <summary>The routes that browse the served folder.</summary>
internal sealed class FolderRoutes(Func<ConfinedFolder> folder)
{
    /// <summary>A page from the folder may be anybody's, so it runs as a stranger to this server and cannot call the API.</summary>
    private const string FilePolicy =
        "sandbox allow-scripts allow-downloads; default-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

    private const string Html = "text/html; charset=utf-8", Text = "text/plain; charset=utf-8", Binary = "application/octet-stream";

    private static readonly Dictionary<string, string> ContentTypes = new(StringComparer.OrdinalIgnoreCase)
    {
        [".h5"] = Binary,
        [".hdf5"] = Binary,
        [".html"] = Html,
        [".json"] = "application/json",
        [".log"] = Text,
        [".png"] = "image/png",
        [".svg"] = "image/svg+xml",
        [".yaml"] = Text,
        [".yml"] = Text,
    };

    private readonly FolderContents contents = new();
    private int reporting;

    public void Map(IEndpointRouteBuilder api)
    {
        api.Get("campaigns", _ => Json.Result(FolderContents.Campaigns(folder())));
        api.Get("recordings", _ => Json.Result(contents.Recordings(folder())));
        api.Get("files/{**path}", Download);
        api.Get("reports/{**path}", MakeReport);
    }

    private IResult Download(HttpRequest request)
    {
        string path = folder().ResolveFile(request.Part("path"), ContentTypes.Keys);
        request.HttpContext.Response.Headers.ContentSecurityPolicy = FilePolicy;

        // A run goes on writing its log, and may replace a recording, while they are being read.
        var stream =
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0, useAsync: true);
        return Results.Stream(stream, ContentTypes[Path.GetExtension(path)], enableRangeProcessing: true);
    }

    /// <summary>Estimates with the default settings, on one core and one recording at a time, as a campaign may be running.</summary>
    private IResult MakeReport(HttpRequest request)
    {
        string name = request.Part("path"), path = folder().ResolveFile(name, FolderContents.RecordingExtensions);
        CancellationToken cancellation = request.HttpContext.RequestAborted;
        if (Interlocked.Exchange(ref reporting, 1) == 1)
        {
            throw new RefusalException(503, "Another report is being made. Ask again when it is done.");
        }

        try
        {
            using var recording = Recording.Open(path);
            using var html = new StringWriter();
            RecordingContent content = recording.Content.Excerpt();
            ChannelEstimate estimate = new JointEstimator().Estimate(content, new() { Threads = 1 }, cancellation);
            Report.Write(
                html, name, [new(recording.Header.Name ?? Path.GetFileNameWithoutExtension(path), content, estimate)], cancellation);
            request.HttpContext.Response.Headers.ContentSecurityPolicy = FilePolicy;
            return Results.Text(html.ToString(), Html);
        }
        finally
        {
            Volatile.Write(ref reporting, 0);
        }
    }
}
