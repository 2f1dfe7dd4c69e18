using ElaaLab.Emulators;
using ElaaLab.Emulators.Links;
using static ElaaLab.Instruments.Tests.Support;

namespace ElaaLab.Instruments.Tests;

public class TransportTests
{
    public static TheoryData<string> Links { get; } = ["socket", "vxi11", "hislip", "serial"];

    [Theory]
    [MemberData(nameof(Links))]
    public async Task Blocks_that_hold_line_feeds_arrive_whole_and_leave_nothing_unread(string link)
    {
        var device = new TestDevice();
        await using IEndpoint endpoint = Serve(link, device);
        await using var instrument = await Instrument.OpenAsync(At(endpoint), Never);
        Assert.Equal(TestDevice.Name, await instrument.IdentifyAsync(Never));
        foreach (int size in new[] { 0, 1, 257, link == "serial" ? 20_000 : 2_500_000 })
        {
            await instrument.WriteLineAsync($"BLOC? {size}", Never);
            byte[] block = await instrument.ReadBlockAsync(Patience, Never);
            Assert.True(block.AsSpan().SequenceEqual(Pattern(size)));
            Assert.Empty(await instrument.ReadErrorsAsync(Never));
        }
    }

    [Theory]
    [MemberData(nameof(Links))]
    public async Task A_block_without_a_line_feed_after_it_is_read_too(string link)
    {
        await using IEndpoint endpoint = Serve(link, new TestDevice { BlockTrailer = "" });
        await using var instrument = await Instrument.OpenAsync(At(endpoint), Never);
        for (int size = 1; size < 4; size++)
        {
            await instrument.WriteLineAsync($"BLOC? {size}", Never);
            Assert.Equal(Pattern(size), await instrument.ReadBlockAsync(Patience, Never));
        }

        Assert.Equal(TestDevice.Name, await instrument.QueryAsync("*IDN?", Never));
    }

    [Theory]
    [MemberData(nameof(Links))]
    public async Task A_command_longer_than_the_device_takes_at_once_arrives_as_one(string link)
    {
        await using IEndpoint endpoint = Serve(link, new TestDevice());
        await using var instrument = await Instrument.OpenAsync(At(endpoint), Never);
        Assert.Equal(40_000, await instrument.QueryNumberAsync($"LENG? {new string('x', 40_000)}", Never));
    }

    [Theory]
    [MemberData(nameof(Links))]
    public async Task A_late_reply_is_never_taken_for_the_next(string link)
    {
        var device = new TestDevice();
        await using IEndpoint endpoint = Serve(link, device);
        await using var instrument = await Instrument.OpenAsync(At(endpoint), Never);
        await instrument.WriteLineAsync("SLOW?", Never);
        var timeout = await Assert.ThrowsAsync<DeviceException>(() => instrument.ReadLineAsync(Moment, Never));
        Assert.True(timeout.IsTransient);
        Assert.Contains("no answer to 'SLOW?' within 50 ms", timeout.Message);

        device.Release.SetResult();
        await Assert.ThrowsAsync<DeviceException>(() => instrument.ReadLineAsync(Patience, Never));
        await instrument.ClearAsync(Never);
        Assert.Equal(TestDevice.Name, await instrument.IdentifyAsync(Never));
        Assert.Equal(3, await instrument.QueryNumberAsync("LENG? abc", Never));
    }

    [Theory]
    [InlineData("socket", "Cut")]
    [InlineData("vxi11", "Cut")]
    [InlineData("hislip", "Cut")]
    [InlineData("serial", "Cut")]
    [InlineData("socket", "Drop")]
    [InlineData("vxi11", "Drop")]
    [InlineData("hislip", "Drop")]
    public async Task A_cut_block_or_a_dropped_link_is_a_transient_fault(string link, string fault)
    {
        Lab lab = NewLab();
        lab.Faults.Schedule(Enum.Parse<Fault>(fault));
        await using IEndpoint endpoint = Serve(link, new TestDevice(lab));
        await using var instrument = await Instrument.OpenAsync(At(endpoint), Never);
        await instrument.WriteLineAsync("SWE;BLOC? 100", Never);
        Assert.True((await Assert.ThrowsAsync<DeviceException>(() => instrument.ReadBlockAsync(4 * Moment, Never))).IsTransient);
    }

    [Theory]
    [InlineData("vxi11")]
    [InlineData("hislip")]
    public async Task Cancelling_a_wait_ends_it_and_closing_still_turns_the_output_off(string link)
    {
        var device = new TestDevice();
        await using IEndpoint endpoint = Serve(link, device);
        await using (var instrument = await Instrument.OpenAsync(At(endpoint), Never))
        {
            instrument.BeforeClosing(token => instrument.SetAsync(["OUTP OFF"], token), Assert.Fail);
            using var interruption = new CancellationTokenSource();
            Task waiting = instrument.QueryAsync("SLOW?", interruption.Token);
            await device.Asked.Task;
            await interruption.CancelAsync();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
        }

        Assert.False(device.OutputIsOn);
    }

    [Fact]
    public async Task Closing_gives_up_on_an_instrument_that_has_gone_and_says_so()
    {
        IEndpoint endpoint = Serve("socket", new TestDevice());
        List<string> log = [];
        await using (var instrument = await Instrument.OpenAsync(At(endpoint), Never))
        {
            instrument.BeforeClosing(token => instrument.SetAsync(["OUTP OFF"], token), log.Add);
            await instrument.IdentifyAsync(Never);
            await endpoint.DisposeAsync();
        }

        Assert.Contains("Check that its RF is off", Assert.Single(log));
    }

    [Fact]
    public async Task A_refused_setting_is_named_and_is_not_transient()
    {
        await using IEndpoint endpoint = Serve("socket", new TestDevice());
        await using var instrument = await Instrument.OpenAsync(At(endpoint), Never);
        var refusal = await Assert.ThrowsAsync<DeviceException>(() => instrument.SetAsync(["OUTP OFF", "OUTP MAYBE"], Never));
        Assert.False(refusal.IsTransient);
        Assert.Contains("refused 'OUTP MAYBE' with '-224", refusal.Message);
    }

    [Theory]
    [InlineData("socket")]
    [InlineData("vxi11")]
    public async Task A_query_that_the_model_lacks_gives_null_and_leaves_the_link_in_step(string link)
    {
        await using IEndpoint endpoint = Serve(link, new TestDevice());
        await using var instrument = await Instrument.OpenAsync(At(endpoint), Never);
        Assert.Null(await instrument.TryQueryNumbersAsync("NOPE?", DataFormat.Ascii, Never));
        Assert.Equal(2, (await instrument.TryQueryNumbersAsync("LENG? ab", DataFormat.Ascii, Never))?.Single());
        Assert.Empty(await instrument.ReadErrorsAsync(Never));
    }

    [Fact]
    public async Task Text_with_a_line_break_is_never_sent_as_two_commands()
    {
        await using IEndpoint endpoint = Serve("socket", new TestDevice());
        await using var instrument = await Instrument.OpenAsync(At(endpoint), Never);
        await Assert.ThrowsAsync<InputException>(() => instrument.WriteLineAsync("OUTP OFF\n*RST", Never));
    }

    [Fact]
    public async Task A_serial_port_that_does_not_exist_is_named_with_what_to_check()
    {
        using var folder = new TempFolder();
        string port = OperatingSystem.IsWindows() ? "COM999" : folder["ttyNone"];
        var error = await Assert.ThrowsAsync<DeviceException>(() => Instrument.OpenAsync(new() { Resource = port }, Never));
        Assert.Contains($"cannot open {port}", error.Message);
    }

    [Fact]
    public async Task A_dtr_pulse_is_harmless_on_a_port_without_that_line()
    {
        await using IEndpoint endpoint = Serve("serial", new TestDevice());
        await using var instrument = await Instrument.OpenAsync(At(endpoint) with { Dtr = DtrMode.Pulse }, Never);
        Assert.Equal(TestDevice.Name, await instrument.IdentifyAsync(Never));
    }
}
