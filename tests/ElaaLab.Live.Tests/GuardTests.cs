using System.Net;

namespace ElaaLab.Live.Tests;

public sealed class GuardTests(IdleService service) : IClassFixture<IdleService>
{
    private readonly RunningServer server = service.Server;

    [Fact]
    public async Task By_default_the_server_is_on_loopback_and_needs_no_token()
    {
        Assert.Equal(("127.0.0.1", ""), (server.Url.Host, server.Url.Query));
        Assert.Equal("idle", (string?)(await server.GetAsync("status"))["state"]);
    }

    [Theory]
    [InlineData("Host", "localhost:9000", HttpStatusCode.OK)]
    [InlineData("Host", "other.example", HttpStatusCode.Forbidden)]
    [InlineData("Host", "localhost.other.example", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "http://other.example", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "http://127.0.0.1:1", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "null", HttpStatusCode.Forbidden)]
    [InlineData("Sec-Fetch-Site", "cross-site", HttpStatusCode.Forbidden)]
    [InlineData("Sec-Fetch-Site", "same-origin", HttpStatusCode.OK)]
    public async Task Only_its_own_names_and_its_own_page_are_answered(string header, string value, HttpStatusCode expected) =>
        Assert.Equal(expected, (await server.SendAsync("GET", "api/status", null, (header, value))).Status);

    [Theory]
    [InlineData("api/files/missing.html", "document", HttpStatusCode.NotFound)]
    [InlineData("api/files/missing.html", "iframe", HttpStatusCode.Forbidden)]
    [InlineData("api/files/scan.yaml", "document", HttpStatusCode.Forbidden)]
    [InlineData("api/reports/missing.html", "document", HttpStatusCode.Forbidden)]
    public async Task A_link_from_another_page_may_only_open_an_html_file(string route, string destination, HttpStatusCode expected) =>
        Assert.Equal(
            expected,
            (await server.SendAsync("GET", route, null, ("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Dest", destination))).Status);

    [Theory]
    [InlineData("../private.yaml")]
    [InlineData("..%2Fprivate.yaml")]
    [InlineData("..%5Cprivate.yaml")]
    [InlineData("link.yaml")]
    [InlineData("up/private.yaml")]
    [InlineData(".private.json")]
    [InlineData("notes.txt")]
    public async Task Nothing_is_served_from_outside_the_folder_or_of_another_kind(string path) =>
        Assert.Contains(
            (await server.SendAsync("GET", $"api/files/{path}")).Status, new[] { HttpStatusCode.Forbidden, HttpStatusCode.NotFound });

    [Theory]
    [InlineData("""{"campaign": "../private.yaml"}""", 403, "inside the served folder")]
    [InlineData("""{"campaign": "scan.yaml", "out": "../run"}""", 403, "inside the served folder")]
    [InlineData("""{"campaign": "scan.yaml", "out": "/run"}""", 403, "inside the served folder")]
    [InlineData("""{"campaign": "missing.yaml"}""", 404, "missing.yaml")]
    [InlineData("""{"campaign": "typo.yaml"}""", 400, "snapshots")]
    [InlineData("""{"campaign": "scan.yaml", "resume": true}""", 400, "which run")]
    [InlineData("""{"campaign": "scan.yaml", "outt": "a"}""", 400, "at outt")]
    [InlineData("""{"campaign": null}""", 400, "Send JSON such as")]
    [InlineData("campaign=scan.yaml", 400, "Send JSON such as")]
    [InlineData("", 400, "Send JSON such as")]
    public async Task A_bad_request_to_queue_gets_a_sentence_and_queues_nothing(string body, int status, string words)
    {
        Answer answer = await server.SendAsync("POST", "api/queue", body);

        Assert.Equal(status, (int)answer.Status);
        Assert.Contains(words, answer.Error, StringComparison.Ordinal);
        Assert.Empty((await server.GetAsync("queue")).AsArray());
    }

    [Fact]
    public async Task A_body_over_the_limit_is_refused() => Assert.Equal(
        HttpStatusCode.RequestEntityTooLarge,
        (await server.SendAsync("POST", "api/queue", new string(' ', WebServer.MostBodyBytes + 1), ("Expect", "100-continue"))).Status);

    [Theory]
    [InlineData("POST", "api/pause", 409)]
    [InlineData("GET", "api/stop", 405)]
    [InlineData("GET", "api/nothing", 404)]
    [InlineData("DELETE", "api/queue/9", 404)]
    [InlineData("GET", "api/events?topics=weather", 400)]
    [InlineData("GET", "api/reports/broken.h5", 400)]
    public async Task Every_refusal_is_json_with_a_sentence(string method, string route, int status)
    {
        Answer answer = await server.SendAsync(method, route);

        Assert.Equal(status, (int)answer.Status);
        Assert.EndsWith(".", answer.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Event_streams_past_the_limit_are_refused()
    {
        Stream[] open = await Task.WhenAll(Enumerable.Range(0, EventStreams.MostStreams)
            .Select(_ => server.Client.GetStreamAsync("api/events")));

        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await server.SendAsync("GET", "api/events")).Status);
        Array.ForEach(open, stream => stream.Close());
    }

    [Fact]
    public async Task Lists_leave_out_links_and_broken_files()
    {
        Assert.Equal(["scan.yaml", "typo.yaml"], (await server.GetAsync("campaigns")).AsArray().Select(file => (string?)file!["path"]));
        Assert.Empty((await server.GetAsync("recordings")).AsArray());
    }

    [Fact]
    public async Task A_page_from_the_folder_is_sandboxed()
    {
        using HttpResponseMessage response = await server.Client.GetAsync("api/files/page.html");

        string policy = Assert.Single(response.Headers.GetValues("Content-Security-Policy"));
        Assert.StartsWith("sandbox allow-scripts allow-downloads;", policy, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_folder_or_a_port_that_is_served_already_is_refused()
    {
        var folder = Assert.Throws<InputException>(() => IdleService.QueueIn(service.Folder["lab"]));
        var port =
            await Assert.ThrowsAsync<InputException>(() => WebServer.StartAsync(new LivePageOptions(port: server.Url.Port), [], _ => { }));

        Assert.Contains("served already", folder.Message, StringComparison.Ordinal);
        Assert.Contains("Choose another --port", port.Message, StringComparison.Ordinal);
    }
}
