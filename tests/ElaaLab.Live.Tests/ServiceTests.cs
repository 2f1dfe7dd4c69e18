using System.Net;
using System.Text.Json.Nodes;
using ElaaLab.Campaigns;
using ElaaLab.Campaigns.Hosting;
using ElaaLab.Campaigns.Resuming;
using ElaaLab.Recordings;

namespace ElaaLab.Live.Tests;

public sealed class ServiceTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_script_pauses_resumes_and_stops_a_campaign_and_the_next_job_is_then_held()
    {
        folder.Write("long.yaml", CampaignText.Endless);
        folder.Write("short.yaml", CampaignText.Scan());
        using var server = await RunningServer.StartAsync(["serve", folder.Path]);
        await server.PostAsync("queue", """{"campaign": "long.yaml"}""");
        await server.PostAsync("queue", """{"campaign": "short.yaml"}""");
        await server.UntilAsync("status", status => (int)status["done"]! > 0);

        JsonNode paused = await server.PostAsync("pause");
        await Task.Delay(500);
        int held = (int)(await server.GetAsync("status"))["done"]!;
        Assert.Equal("paused", (string?)paused["state"]);
        Assert.Equal((false, true), ((bool)paused["stalled"]!, (DateTime)paused["last_sweep"]! <= DateTime.UtcNow));
        await server.UntilAsync("status", status => (int)status["seconds_since_sweep"]! > 0);
        Assert.InRange(held - (int)paused["done"]!, 0, 1);
        Assert.Equal(32, (await server.GetAsync("sweep"))["magnitude_db"]!.AsArray().Count);
        Assert.Contains(
            "has 32 elements", (await server.SendAsync("POST", "api/again", """{"elements": "30-33"}""")).Error, StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.Conflict, (await server.SendAsync("DELETE", "api/queue/1")).Status);

        await server.PostAsync("resume");
        await server.UntilAsync("status", status => (int)status["done"]! > held + 1);
        Assert.Matches("^stopp(ing|ed)$", (string?)(await server.PostAsync("stop"))["state"]);
        await server.UntilJobsAreAsync("stopped", "held");
        await server.PostAsync("queue/2/resume");
        await server.UntilJobsAreAsync("stopped", "done");
        JsonNode recording = Assert.Single((await server.GetAsync("recordings")).AsArray())!;
        Assert.Equal(("runs/short/short.h5", 32), ((string?)recording["path"], (int)recording["elements"]!));
        Assert.Equal(
            await File.ReadAllBytesAsync(folder["runs/short/short.h5"]),
            await server.Client.GetByteArrayAsync("api/files/runs/short/short.h5"));
        Assert.Contains(
            "<td class=\"text\">9-14</td>", await server.Client.GetStringAsync("api/reports/runs/short/short.h5"),
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task After_a_kill_the_service_offers_to_resume_and_moves_nothing_until_asked()
    {
        folder.Write("scan.yaml", CampaignText.Scan("estimate: off\npoints: [{ name: a }, { name: b, prompt: Step in }]"));
        string stale;
        using (var first = await RunningServer.StartAsync(["serve", folder.Path]))
        {
            await first.PostAsync("queue", """{"campaign": "scan.yaml"}""");
            stale = await PromptAsync(first);
        }

        DateTime saved = File.GetLastWriteTimeUtc(folder["runs/scan/a.h5"]);
        using var server = await RunningServer.StartAsync(["serve", folder.Path]);
        await server.UntilJobsAreAsync("interrupted");
        Assert.Equal("idle", (string?)(await server.GetAsync("status"))["state"]);
        await server.PostAsync("queue/1/resume");
        string fresh = await PromptAsync(server);
        Assert.Equal(HttpStatusCode.Conflict, (await server.SendAsync("POST", "api/confirm", stale)).Status);
        await server.PostAsync("confirm", fresh);
        await server.UntilJobsAreAsync("done");

        using var second = Recording.Open(folder["runs/scan/b.h5"]);
        Assert.All(second.ReadChannel().Samples.ToArray(), sample => Assert.True(double.IsFinite(sample.Real)));
        Assert.Equal(saved, File.GetLastWriteTimeUtc(folder["runs/scan/a.h5"]));
    }

    [SkippableFact]
    public async Task The_python_sample_drives_a_campaign_to_its_estimate()
    {
        string python = await Outside.PythonWithAsync("json");
        folder.Write("scan.yaml", CampaignText.Scan("points: [{ name: person, prompt: Step in }]"));
        using var server = await RunningServer.StartAsync(["serve", folder.Path], "a-token-for-this-test");
        using var script =
            new ChildProcess(python, ["-B", "samples/python/drive_campaign.py", "scan.yaml", "--url", server.Url.ToString()]);
        await script.Input.WriteLineAsync();

        Assert.Matches(@"person: path 1 at (19\.9|20\.0|20\.1) deg, 6 elements blocked", (await script.FinishAsync()).Succeeded());
    }

    [Fact]
    public void A_run_that_was_cut_off_outside_the_service_is_offered_too()
    {
        folder.Write("other.yaml", CampaignText.Endless);
        folder.Write("scans/scan.yaml", CampaignText.Scan());
        var manifest = new RunManifest("elaalab-run", 1, "scan", CampaignText.Scan(), new Dictionary<string, string>(), Finished: false);
        folder.Write("monday/run.state", manifest.ToJson());
        folder.Write("sunday/run.state", (manifest with { Finished = true }).ToJson());

        using var queue = IdleService.QueueIn(folder.Path);

        Assert.Equal(new(1, "scans/scan.yaml", "monday", JobState.Interrupted), Assert.Single(queue.Jobs));
    }

    [Fact]
    public void A_queue_of_version_1_opens_whole_with_nothing_left_running()
    {
        File.Copy(Repository.PathTo("tests/ElaaLab.Live.Tests/Formats/queue-1.json"), folder[QueueFile.FileName]);

        using var queue = IdleService.QueueIn(folder.Path);

        Assert.Equal(
            [
                new(3, "a.yaml", "runs/a", JobState.Done),
                new(4, "a.yaml", "runs/a-2", JobState.Failed, Resume: true, Error: "The rail did not answer."),
                new(5, "b.yaml", "runs/b", JobState.Interrupted, Unattended: true),
                new Job(7, "c.yaml", "night/c", JobState.Held),
            ],
            queue.Jobs.ToArray());
        Assert.Equal(
            new(8, "a.yaml", "runs/a-3", JobState.Queued), queue.Add(Path.GetFileName(folder.Write("a.yaml", CampaignText.Scan()))));
    }

    [Theory]
    [InlineData("""{"format": "elaalab-queue", "format_version": 2, "other": []}""", "newer ElaaLab")]
    [InlineData("""{"format": "elaalab-queue", "format_version": 1, "jobs": [{"id": """, "Delete it")]
    [InlineData("[]", "Delete it")]
    public void A_newer_or_damaged_queue_is_refused_with_the_remedy(string text, string words)
    {
        folder.Write(QueueFile.FileName, text);

        Assert.Contains(words, Assert.Throws<InputException>(() => IdleService.QueueIn(folder.Path)).Message, StringComparison.Ordinal);
    }

    /// <summary>Waits for a prompt, and gives the body that confirms it.</summary>
    private static async Task<string> PromptAsync(RunningServer server) =>
        $$"""{"prompt": "{{(await server.UntilAsync("status", status => status["prompt"] is not null))["prompt"]!["id"]}}"}""";
}
