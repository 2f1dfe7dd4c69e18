using System.Net;

namespace ElaaLab.Live.Tests;

public sealed class TokenTests
{
    /// <summary>Options only: nothing listens on these addresses.</summary>
    [Theory]
    [InlineData("0.0.0.0")]
    [InlineData("::")]
    [InlineData("192.0.2.7")]
    public void Any_address_but_loopback_gets_a_token_of_its_own(string address)
    {
        Assert.Equal(32, new LivePageOptions(address, token: "").Token?.Length);
        Assert.NotEqual(new LivePageOptions(address).Token, new LivePageOptions(address).Token);
    }

    [Fact]
    public void A_further_host_name_brings_a_token_even_on_loopback() =>
        Assert.NotNull(new LivePageOptions(hostNames: ["lab.example"]).Token);

    [Theory]
    [InlineData("8080", null, null)]
    [InlineData("my-computer", null, null)]
    [InlineData(null, 70_000, null)]
    [InlineData(null, null, "short")]
    public void A_bad_address_port_or_token_is_refused(string? address, int? port, string? token) =>
        Assert.Throws<InputException>(() => new LivePageOptions(address, port, token));

    [Fact]
    public async Task With_a_token_every_route_needs_it_as_a_header_or_as_the_cookie_that_the_printed_address_sets()
    {
        const string Token = "a-token-for-this-test";
        using var folder = new TempFolder();
        using var server = await RunningServer.StartAsync(["serve", folder.Path], Token);

        foreach (string route in new[] { "", "live.js", "api/status", "api/events", "api/recordings", "api/status?token=wrong" })
        {
            Assert.Equal(
                HttpStatusCode.Unauthorized, (await server.SendAsync("GET", route, null, ("Authorization", $"Bearer {Token}x"))).Status);
        }

        using HttpResponseMessage page = await server.Client.GetAsync(server.Url);
        string cookie = Assert.Single(page.Headers.GetValues("Set-Cookie"));
        Assert.Contains("samesite=strict; httponly", cookie, StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.OK, (await server.SendAsync("GET", "api/status", null, ("Cookie", cookie.Split(';')[0]))).Status);
        Assert.Equal(HttpStatusCode.OK, (await server.SendAsync("GET", "api/status", null, ("Authorization", $"Bearer {Token}"))).Status);
    }

    [Fact]
    public async Task The_cookie_for_links_opens_html_files_and_nothing_else()
    {
        const string Token = "a-token-for-this-test";
        using var folder = new TempFolder();
        Array.ForEach(["a.html", "a.json"], name => folder.Write(name, "1"));
        using var server = await RunningServer.StartAsync(["serve", folder.Path], Token);
        using HttpResponseMessage page = await server.Client.GetAsync(new Uri($"api/files/a.html?token={Token}", UriKind.Relative));
        string cookie = page.Headers.GetValues("Set-Cookie").Single(text => text.Contains("samesite=lax", StringComparison.Ordinal));
        async Task<int> StatusAsync(string route, string sent) =>
            (int)(await server.SendAsync("GET", route, null, ("Cookie", sent))).Status;

        Assert.DoesNotContain(Token, cookie, StringComparison.Ordinal);
        Assert.Equal(200, await StatusAsync("api/files/a.html", cookie = cookie.Split(';')[0]));
        Assert.Equal(401, await StatusAsync("api/files/a.html", cookie + "0"));
        Assert.Equal(401, await StatusAsync("api/files/a.json", cookie));
        Assert.Equal(401, await StatusAsync("api/status", cookie));
    }
}
