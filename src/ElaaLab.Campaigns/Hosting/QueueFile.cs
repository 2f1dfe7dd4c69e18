using System.Text.Json;
using System.Text.Json.Nodes;

namespace ElaaLab.Campaigns.Hosting;

/// <summary>Keeps the queue in the served folder, so that it outlasts the service. One service at a time may hold it.</summary>
internal sealed class QueueFile : IDisposable
{
    public const string FileName = ".elaalab-queue.json";

    private const string Format = "elaalab-queue";
    private const int Version = 1, MostBytes = 16 << 20;

    private readonly string path;
    private readonly IDisposable? held;

    public QueueFile(string folder)
    {
        path = Path.Join(folder, FileName);
        try
        {
            held = Disk.TryLock(Path.ChangeExtension(path, ".lock"))
                ?? throw new InputException($"{folder} is being served already. Use that service's page, or stop it first.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // An archive that cannot be written to can still be browsed.
        }
    }

    public IReadOnlyList<Job> Read()
    {
        try
        {
            if (!File.Exists(path))
            {
                return [];
            }

            JsonNode? json = JsonNode.Parse(TextFile.Read(path, MostBytes));
            if ((int?)json?["format_version"] > Version)
            {
                throw new InputException($"{path} was written by a newer ElaaLab. Update ElaaLab.");
            }

            Stored? stored = json.Deserialize<Stored>(SnakeCaseJson.Strict);
            return stored?.Format == Format && stored.Jobs.All(job => job is not null) ? stored.Jobs : throw new JsonException();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new InputException(
                $"{path} is damaged. Delete it: it holds only the list of jobs, and unfinished runs are found without it.", error);
        }
    }

    public void Write(IReadOnlyList<Job> jobs) =>
        OutputFile.WriteText(path, JsonSerializer.Serialize(new Stored(Format, Version, jobs), SnakeCaseJson.Strict) + "\n");

    public void Dispose() => held?.Dispose();

    private sealed record Stored(string Format, int FormatVersion, IReadOnlyList<Job> Jobs);
}
