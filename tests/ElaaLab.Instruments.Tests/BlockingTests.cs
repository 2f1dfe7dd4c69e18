using ElaaLab.Emulators.Links;
using static ElaaLab.Instruments.Tests.Support;

namespace ElaaLab.Instruments.Tests;

/// <summary>No call may wait without bound, whatever becomes of the link.</summary>
public class BlockingTests
{
    [Fact]
    public async Task An_unplugged_serial_port_fails_the_next_command_and_closes()
    {
        IEndpoint port = Serve("serial", new TestDevice());
        var instrument = await Instrument.OpenAsync(At(port) with { Timeout = TimeSpan.FromSeconds(2) }, Never);
        await port.DisposeAsync();

        await Assert.ThrowsAsync<DeviceException>(() => instrument.ReadLineAsync(Patience, Never));
        Assert.True((await Assert.ThrowsAsync<DeviceException>(() => instrument.QueryAsync("*IDN?", Never))).IsTransient);
        await Task.Run(() => instrument.DisposeAsync().AsTask()).WaitAsync(Patience);
    }

    [SkippableFact]
    public async Task A_serial_port_that_takes_no_more_bytes_times_out_and_closes()
    {
        Repository.Require(OperatingSystem.IsLinux(), "Linux");
        using var master = new ChildProcess(
            Outside.Program("python3"), ["-uc", "import os, time; print(os.ttyname(os.openpty()[1])); time.sleep(300)"]);
        await master.UntilAsync(() => master.Output.Contains('\n', StringComparison.Ordinal));
        var options = new InstrumentOptions { Resource = master.Output.Trim(), Timeout = TimeSpan.FromSeconds(2) };
        var instrument = await Instrument.OpenAsync(options, Never);

        Assert.Contains("raise 'timeout'", (await Assert.ThrowsAsync<DeviceException>(
            () => instrument.WriteAsync(new byte[1 << 20], Never))).Message);
        await Task.Run(() => instrument.DisposeAsync().AsTask()).WaitAsync(Patience);
    }

    [Fact]
    public async Task Blank_lines_without_end_do_not_put_the_deadline_back()
    {
        await using var server = new TcpServer("TCPIP::{0}::{1}::SOCKET", async (wire, cancellation) =>
        {
            while (true)
            {
                await wire.WriteAsync(new string('\n', 50_000), cancellation);
                await Task.Delay(1, cancellation);
            }
        });
        await using var instrument = await Instrument.OpenAsync(At(server), Never);
        await Assert.ThrowsAsync<DeviceException>(() => instrument.ReadLineAsync(10 * Moment, Never).WaitAsync(Patience));
    }
}
