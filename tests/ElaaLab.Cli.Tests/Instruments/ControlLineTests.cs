namespace ElaaLab.Cli.Tests.Instruments;

public class ControlLineTests
{
    /// <summary>The state "-R", which is RTS without DTR, resets an ESP32 board.</summary>
    [SkippableFact]
    public async Task RTS_is_on_while_the_port_is_used_and_never_without_DTR()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Needs a pseudo-terminal.");
        using var folder = new TempFolder();
        const string Source = "tests/ElaaLab.Cli.Tests/Instruments/control_lines.c";
        (await ChildProcess.RunAsync(Outside.Program("gcc"), "-shared", "-fPIC", Source, "-o", folder["lines.so"])).Succeeded();
        folder.Write("bench.yaml", """
            sweep: { start: 2 GHz, stop: 2.5 GHz, points: 11 }
            array: { elements: 2, spacing: 5 mm }
            receiver: { plugin: vna, resource: "TCPIP::vna.example::5025::SOCKET", timeout: 60 s }
            selector: { plugin: zaber, resource: COM3, dtr: pulse, timeout: 60 s, y: { first: 10 mm, step: 1 um, max: 1 m } }
            estimate: off
            """);

        var preloaded = new Dictionary<string, string> { ["LD_PRELOAD"] = folder["lines.so"] };
        using ChildProcess tool = Tool.Start(["emulate", "bench.yaml", "--run", "--instant", "--out", "run"], folder.Path, preloaded);
        ProcessResult result = await tool.FinishAsync();

        result.Succeeded();
        Assert.Equal(
            ["D-", "DR", "D-", "--", "D-", "DR", "D-"],
            result.Error.Split('\n').Where(line => line.StartsWith("lines: ", StringComparison.Ordinal)).Select(line => line[^2..]));
    }
}
