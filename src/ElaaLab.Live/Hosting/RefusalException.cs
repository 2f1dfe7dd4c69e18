namespace ElaaLab.Live.Hosting;

/// <summary>Ends a request with an HTTP status and a sentence for the user.</summary>
internal sealed class RefusalException(int status, string message) : Exception(message)
{
    public int Status => status;

    /// <summary>The request makes sense, but not now.</summary>
    public static RefusalException Conflict(string message) => new(409, message);
}
