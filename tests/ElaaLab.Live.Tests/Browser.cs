using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace ElaaLab.Live.Tests;

/// <summary>One page in the system's Chromium, kept off the network. It collects script errors and every request.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser browser, IPage page) : IAsyncDisposable
{
    private const int PatienceMilliseconds = 120_000;

    public IPage Page => page;

    public ConcurrentQueue<string> Errors { get; } = new();

    public ConcurrentQueue<string> Requests { get; } = new();

    public static async Task<Browser> StartAsync()
    {
        string chromium = Outside.Program("chromium");
        IPlaywright playwright = await Playwright.CreateAsync();
        IBrowser browser = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = chromium,
            Args =
            [
                "--disable-gpu", "--disable-quic", "--no-first-run",
                "--disable-background-networking", "--disable-component-update", "--disable-sync",
            ],
        });
        var started = new Browser(playwright, browser, await browser.NewPageAsync());
        started.Page.SetDefaultTimeout(PatienceMilliseconds);
        Assertions.SetDefaultExpectTimeout(PatienceMilliseconds);
        started.Page.PageError += (_, error) => started.Errors.Enqueue(error);
        started.Page.Request += (_, request) => started.Requests.Enqueue(request.Url);
        return started;
    }

    public ILocatorAssertions Expect(string selector) => Assertions.Expect(page.Locator(selector));

    public Task PressAsync(string button) => page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).First.ClickAsync();

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
