using ElaaLab.Emulators.Analysers;
using ElaaLab.Emulators.Links;
using static ElaaLab.Instruments.Tests.Support;

namespace ElaaLab.Instruments.Tests.Visa;

public class VisaLibraryTests
{
    private static readonly Lazy<Task<string>> Library = new(() => CompileAsync("SOUND"));

    [SkippableTheory]
    [InlineData("USB0::1::2::{0}::INSTR", "\n")]
    [InlineData("TCPIP::127.0.0.1::{0}::SOCKET", "\n")]
    [InlineData("TCPIP::127.0.0.1::{0}::SOCKET", "")]
    public async Task Lines_and_blocks_pass_through_a_visa_library(string resource, string trailer)
    {
        await using var server = TcpServer.Socket(new TestDevice { BlockTrailer = trailer });
        await using var instrument = await Instrument.OpenAsync(await OptionsAsync(resource, server), Never);
        foreach (int size in new[] { 1, 993, 5000 })
        {
            await instrument.WriteLineAsync($"BLOC? {size}", Never);
            Assert.Equal(Pattern(size), await instrument.ReadBlockAsync(Patience, Never));
            Assert.Equal(TestDevice.Name, await instrument.IdentifyAsync(Never));
        }
    }

    [SkippableFact]
    public async Task An_analyser_on_a_bus_gives_the_scene()
    {
        await using var server = TcpServer.Socket(new Pna(NewLab()));
        await using var instrument = await Instrument.OpenAsync(await OptionsAsync("USB0::1::2::{0}::INSTR", server), Never);
        await instrument.SetAsync(
            ["CALC:PAR:EXT 'a',S21", "CALC:PAR:SEL 'a'", "SENS:AVER OFF", "FORM REAL,64", "SENS:SWE:MODE SING"], Never);
        double[] pairs = await instrument.QueryNumbersAsync("CALC:DATA? SDATA", DataFormat.Real64BigEndian, Patience, Never);
        Assert.Equal(
            NewLab().Sweep(FrequencyGrid.Even(10e6, 20e9, 201))("S21").SelectMany(value => new[] { value.Real, value.Imaginary }), pairs);
    }

    [SkippableFact]
    public async Task A_read_that_blocks_in_the_library_times_out_and_can_be_cancelled()
    {
        var device = new TestDevice();
        await using var server = TcpServer.Socket(device);
        await using var instrument = await Instrument.OpenAsync(await OptionsAsync("USB0::1::2::{0}::INSTR", server), Never);
        Assert.Contains("no answer", (await Assert.ThrowsAsync<DeviceException>(() => instrument.ReadLineAsync(Moment, Never))).Message);

        await instrument.ClearAsync(Never);
        using var interruption = new CancellationTokenSource(Moment);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => instrument.ReadLineAsync(Patience, interruption.Token));
        await instrument.ClearAsync(Never);
        Assert.Equal(TestDevice.Name, await instrument.IdentifyAsync(Never));
    }

    [SkippableFact]
    public async Task A_library_that_never_returns_does_not_keep_the_instrument_from_closing()
    {
        await using var server = TcpServer.Socket(new TestDevice());
        InstrumentOptions options = await OptionsAsync("USB0::1::2::{0}::INSTR", server) with { VisaLibrary = await CompileAsync("STUCK") };
        var instrument = await Instrument.OpenAsync(options, Never);
        using var interruption = new CancellationTokenSource(Moment);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => instrument.ReadLineAsync(Patience, interruption.Token));
        await Task.Run(() => instrument.DisposeAsync().AsTask()).WaitAsync(Patience);
    }

    [SkippableFact]
    public async Task The_librarys_own_words_explain_a_failure()
    {
        var options = new InstrumentOptions { Resource = "GPIB0::16::INSTR", VisaLibrary = await BuiltAsync() };
        var error = await Assert.ThrowsAsync<DeviceException>(() => Instrument.OpenAsync(options, Never));
        Assert.Equal("GPIB0::16::INSTR: VISA error 0xBFFF0011 The resource is not present.", error.Message);
    }

    [Fact]
    public async Task Without_a_library_the_message_says_what_to_install()
    {
        using var folder = new TempFolder();
        var options = new InstrumentOptions { Resource = "GPIB0::16::INSTR", VisaLibrary = folder["none"] };
        var error = await Assert.ThrowsAsync<DeviceException>(() => Instrument.OpenAsync(options, Never));
        Assert.False(error.IsTransient);
        Assert.Contains("Install the 64-bit NI-VISA, Keysight IO Libraries Suite or R&S VISA", error.Message);
    }

    private static async Task<string> CompileAsync(string variant)
    {
        string library = Path.Join(AppContext.BaseDirectory, $"libloopback_visa_{variant}.so");
        const string Source = "tests/ElaaLab.Instruments.Tests/Visa/loopback_visa.c";
        (await ChildProcess.RunAsync(Outside.Program("cc"), "-shared", "-fPIC", $"-D{variant}", "-o", library, Source)).Succeeded();
        return library;
    }

    private static Task<string> BuiltAsync()
    {
        Repository.Require(OperatingSystem.IsLinux(), "Linux");
        return Library.Value;
    }

    private static async Task<InstrumentOptions> OptionsAsync(string resource, TcpServer server) =>
        new() { Resource = string.Format(null, resource, server.Port), VisaLibrary = await BuiltAsync(), Timeout = Patience };
}
