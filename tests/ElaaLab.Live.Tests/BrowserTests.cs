using ElaaLab.Recordings;
using Microsoft.Playwright;

namespace ElaaLab.Live.Tests;

public sealed class BrowserTests
{
    private const string Markup = "<img src=x onerror=alert(1)><b>hall</b> & co";

    [SkippableFact]
    public async Task A_user_watches_a_campaign_pauses_it_answers_a_prompt_resumes_and_sees_the_final_estimate()
    {
        await using var browser = await Browser.StartAsync();
        using var folder = new TempFolder();
        string campaign = folder.Write("scan.yaml", CampaignText.Scan(
            $"name: '{Markup}'\npoints: [{{ name: first }}, {{ name: second, prompt: 'Stand on <i>the mark</i>' }}]",
            sweepTime: "20 ms",
            faults: "{ kind: overload, elements: [11] }"));
        using var server = await RunningServer.StartAsync(["run", campaign, "--out", folder["out"], "--serve"]);
        IPage page = browser.Page;

        await page.GotoAsync(server.Url.ToString());
        await browser.Expect("#name").ToHaveTextAsync(Markup);
        await browser.Expect("#prompt-text").ToHaveTextAsync("Stand on <i>the mark</i>");
        await browser.Expect("#name *, #prompt-text *").ToHaveCountAsync(0);
        await browser.Expect("#sweep-name").ToContainTextAsync("element 32");
        await browser.Expect("#warnings").ToContainTextAsync("overload", new() { IgnoreCase = true });
        await browser.Expect("#warnings li:first-child time").ToContainTextAsync(":");
        await browser.Expect("#age").ToContainTextAsync(" s");
        await page.WaitForFunctionAsync(
            "() => picture.width > 0 && picture.getContext('2d').getImageData(200, 100, 1, 1).data[3] > 0");

        await browser.PressAsync("Pause");
        await browser.Expect("#resume").ToBeEnabledAsync();
        await browser.PressAsync("Continue");
        await browser.Expect("#state").ToHaveTextAsync("paused");
        await browser.PressAsync("Choose these elements");
        await browser.PressAsync("Measure again");
        await browser.Expect("#again-note").ToContainTextAsync("Will measure 11 again");
        await browser.Expect("#sweeps").ToHaveTextAsync("32 of 64");

        await browser.PressAsync("Resume");
        await browser.Expect("#state").ToHaveTextAsync("done");
        await browser.Expect("#estimate h2").ToContainTextAsync("Final estimate second");
        await browser.Expect("#paths tr:first-child .text").ToHaveTextAsync("9-14");
        await browser.Expect("#paths tr:first-child th").ToHaveTextAsync("1 direct");
        await browser.Expect("#findings").ToContainTextAsync("dBpath loss");
        await page.WaitForFunctionAsync("() => document.getElementById('figure').naturalWidth > 0");
        Assert.Equal(0, (await server.Process.FinishAsync()).Status);
        Assert.Empty(browser.Errors);
        Assert.All(browser.Requests, url => Assert.StartsWith(server.Url.ToString(), url, StringComparison.Ordinal));
        using var recording = Recording.Open(folder["out/second.h5"]);
        Assert.Equal(32, recording.Content.Stamp!(0, 10)?.Step);
    }

    [SkippableFact]
    public async Task A_user_sees_when_a_delayed_run_begins()
    {
        await using var browser = await Browser.StartAsync();
        using var folder = new TempFolder();
        string campaign = folder.Write("scan.yaml", CampaignText.Scan("estimate: off\nstart: 630 min"));
        using var server = await RunningServer.StartAsync(["run", campaign, "--out", folder["out"], "--serve"]);

        await browser.Page.GotoAsync(server.Url.ToString());

        await browser.Expect("#wait").ToBeVisibleAsync();
        await browser.Expect("#wait-left").ToContainTextAsync("10 h ");
        await browser.Expect("#wait-end").ToContainTextAsync("until the point begins, at ");
        Assert.Empty(browser.Errors);
    }

    [SkippableFact]
    public async Task A_user_queues_a_campaign_opens_its_report_and_saves_a_figure()
    {
        await using var browser = await Browser.StartAsync();
        using var folder = new TempFolder();
        folder.Write("my scan #1.yaml", CampaignText.Scan($"name: '{Markup}'"));
        using var server = await RunningServer.StartAsync(["serve", folder.Path], "a-token-for-this-test");
        IPage page = browser.Page;

        await page.GotoAsync(server.Url.ToString());
        await browser.PressAsync("Queue");
        await browser.Expect("#jobs .badge").ToHaveTextAsync("done");
        await page.GotoAsync(await page.Locator("#recordings a:text('Report')").EvaluateAsync<string>("link => link.href"));

        await browser.Expect("h1").ToHaveTextAsync(Markup);
        IDownload png = await page.RunAndWaitForDownloadAsync(() => browser.PressAsync("PNG"));
        Assert.Equal("PNG"u8.ToArray(), (await File.ReadAllBytesAsync(await png.PathAsync()))[1..4]);
        IDownload svg = await page.RunAndWaitForDownloadAsync(() => browser.PressAsync("SVG"));
        Assert.Contains("Seen from above", System.Xml.Linq.XDocument.Load(await svg.PathAsync()).Root!.Value, StringComparison.Ordinal);
        Assert.Empty(browser.Errors);
    }

    [SkippableFact]
    public async Task A_user_queues_many_points_unattended_sees_their_warning_once_and_follows_the_links_of_the_report()
    {
        await using var browser = await Browser.StartAsync();
        using var folder = new TempFolder();
        folder.Write("scan.yaml", CampaignText.Scan(
            "estimate: off\npoints: [a, b, c, d, e, { name: 'f #1 100%', prompt: Step in }]",
            faults: "{ kind: overload, elements: [11] }"));
        using var server = await RunningServer.StartAsync(["serve", folder.Path], "a-token-for-this-test");
        IPage page = browser.Page;

        await page.GotoAsync(server.Url.ToString());
        await page.GetByLabel("Unattended").CheckAsync();
        await browser.PressAsync("Queue");
        await browser.Expect("#jobs .badge").ToHaveTextAsync("done");
        await browser.Expect("#warnings li:has-text('overloaded') .badge").ToHaveTextAsync("6 times, at 6 points");
        await browser.Expect("#recordings a:text('Its page')").ToHaveCountAsync(6);
        await page.GotoAsync(await page.Locator("#report a").EvaluateAsync<string>("link => link.href"));
        await page.Locator("#row6 a").ClickAsync();
        await browser.Expect("h1").ToHaveTextAsync("f #1 100%");
        await page.GetByText("Back to the overview").ClickAsync();
        await browser.Expect("h1").ToHaveTextAsync("scan");
        Assert.Empty(browser.Errors);
    }
}
