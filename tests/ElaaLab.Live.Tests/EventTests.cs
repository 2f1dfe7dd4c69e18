using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;

namespace ElaaLab.Live.Tests;

public sealed class EventTests
{
    [Fact]
    public async Task Streams_that_are_never_read_or_are_closed_hold_nothing_up_and_a_reader_gets_the_outcome()
    {
        using var folder = new TempFolder();
        string campaign =
            folder.Write("scan.yaml", CampaignText.Scan("estimate: off\npoints: [{ name: a, prompt: Go }]", "5 ms", snapshots: 4));
        using var server = await RunningServer.StartAsync(["run", campaign, "--out", folder["out"], "--serve"]);
        Stream[] unread = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => server.Client.GetStreamAsync("api/events")));
        Array.ForEach(unread[..10], stream => stream.Close());

        List<SseItem<string>> events = [];
        await foreach (SseItem<string> item in SseParser.Create(await server.Client.GetStreamAsync("api/events?topics=status,picture"))
            .EnumerateAsync())
        {
            events.Add(item);
            if (item.EventType == "status" && JsonNode.Parse(item.Data)!["prompt"] is { } prompt)
            {
                await server.SendAsync("POST", "api/confirm", $$"""{"prompt": "{{prompt["id"]}}"}""");
            }
        }

        Array.ForEach(unread, stream => stream.Close());
        JsonNode Last(string topic) => JsonNode.Parse(events.Last(item => item.EventType == topic).Data)!;
        Assert.Equal(["end", "picture", "status"], events.Select(item => item.EventType).Where(name => name != "alive").Distinct().Order());
        Assert.Equal(("done", 128), ((string?)Last("status")["state"], (int)Last("status")["done"]!));
        Assert.DoesNotContain((byte)0, Convert.FromBase64String((string)Last("picture")["cells"]!));
        Assert.Equal(0, (await server.Process.FinishAsync()).Status);
    }

    [Fact]
    public async Task A_topic_is_described_once_for_all_readers_and_only_when_it_has_changed()
    {
        int state = 1, described = 0;
        var topic = Topic.Of(
            "count", () => state, value => new { Value = value, Times = Interlocked.Increment(ref described) }, TimeSpan.FromSeconds(10));

        byte[][] first = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => topic.ReadAsync()));
        state = 2;
        state = 3;

        Assert.Single(first.Distinct());
        Assert.Equal("""{"value":3,"times":2}"""u8.ToArray(), await topic.ReadAsync());
    }
}
