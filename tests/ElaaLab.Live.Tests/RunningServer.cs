using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace ElaaLab.Live.Tests;

internal sealed record Answer(HttpStatusCode Status, string Text)
{
    public JsonNode Json => JsonNode.Parse(Text)!;

    public string Error => (string)Json["error"]!;
}

/// <summary>The tool, serving on a free loopback port, and a client for it.</summary>
internal sealed partial class RunningServer(ChildProcess process, Uri url) : IDisposable
{
    public ChildProcess Process => process;

    public Uri Url => url;

    public HttpClient Client { get; } =
        new(new HttpClientHandler { UseCookies = false, UseProxy = false }) { BaseAddress = url, Timeout = TimeSpan.FromMinutes(5) };

    public static async Task<RunningServer> StartAsync(string[] arguments, string token = "")
    {
        ChildProcess process =
            Tool.Start(
                [.. arguments, "--port", "0"], environment: new Dictionary<string, string> { ["ELAALAB_TOKEN"] = token });
        await process.UntilAsync(() => Announcement().IsMatch(process.Error));
        return new(process, new(Announcement().Match(process.Error).Groups[1].Value));
    }

    public async Task<Answer> SendAsync(string method, string route, string? body = null, params (string Name, string Value)[] headers)
    {
        // The path goes out as written, dots and all.
        var address = new Uri(
            $"{url.GetLeftPart(UriPartial.Authority)}/{route}",
            new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true });
        using var request = new HttpRequestMessage(new(method), address) { Content = body is null ? null : new StringContent(body) };
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        using HttpResponseMessage response = await Client.SendAsync(request);
        return new(response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    public Task<JsonNode> GetAsync(string route) => SucceedAsync("GET", route, null);

    public Task<JsonNode> PostAsync(string route, string? body = null) => SucceedAsync("POST", route, body);

    /// <summary>Asks until the answer satisfies the condition.</summary>
    public async Task<JsonNode> UntilAsync(string route, Func<JsonNode, bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(50))
        {
            JsonNode answer = await GetAsync(route);
            if (answer is not null && condition(answer))
            {
                return answer;
            }

            Assert.True(clock.Elapsed < Client.Timeout, $"{answer}\n{process.Error}");
        }
    }

    public Task<JsonNode> UntilJobsAreAsync(params string[] states) =>
        UntilAsync("queue", jobs => jobs.AsArray().Select(job => (string?)job!["state"]).SequenceEqual(states));

    public void Dispose()
    {
        Client.Dispose();
        process.Dispose();
    }

    [GeneratedRegex(@"The live page is at (\S+)\n")]
    private static partial Regex Announcement();

    private async Task<JsonNode> SucceedAsync(string method, string route, string? body)
    {
        Answer answer = await SendAsync(method, $"api/{route}", body);
        Assert.True(answer.Status == HttpStatusCode.OK, answer.Text);
        return answer.Json;
    }
}
