using ElaaLab.Emulators.Analysers;
using ElaaLab.Emulators.Links;
using ElaaLab.Emulators.Scpi;
using static ElaaLab.Instruments.Tests.Support;

namespace ElaaLab.Instruments.Tests;

/// <summary>A driver that passes against lax emulators proves little.</summary>
public class StrictnessTests
{
    [Theory]
    [InlineData("FORM REAL,64", "CALC:X?", "pna", DataFormat.Real64BigEndian)]
    [InlineData("FORM REAL", "CALC:X?", "pna", DataFormat.Real32BigEndian)]
    [InlineData("FORM REAL", "CALC:DATA:STIM?", "znb", DataFormat.Real32LittleEndian)]
    [InlineData("FORM:DATA REAL", "SENS:FREQ:DATA?", "ena", DataFormat.Real64BigEndian)]
    [InlineData("FORM:DATA REAL", "SENS:FREQ:DATA?", "anritsu", DataFormat.Real64LittleEndian)]
    [InlineData("*CLS", "SENS:FREQ:DATA?", "anritsu", DataFormat.Ascii)]
    public async Task Each_analyser_has_its_own_width_and_byte_order(string setting, string query, string model, DataFormat format)
    {
        await using IEndpoint endpoint = Serve("hislip", Analyser(model));
        await using var instrument = await Instrument.OpenAsync(At(endpoint), Never);
        await instrument.SetAsync([setting], Never);
        Assert.Equal(10e6, (await instrument.QueryNumbersAsync(query, format, Patience, Never))[0]);
    }

    [Theory]
    [InlineData("pna", "SENS1:FREQ:STA 1e9", "-113")]
    [InlineData("pna", "SENS2:FREQ:STAR 1e9", "-113")]
    [InlineData("pna", "SENS1:FREQ:STAR 1,5e9", "-108")]
    [InlineData("pna", "SOUR1:POW 99", "-222")]
    [InlineData("pna", "CALC1:PAR:EXT 'CH1_S11_1',S21", "Duplicate")]
    [InlineData("pna", "CALC1:PAR1:DEF S21", "-113")]
    [InlineData("znb", "INIT1:IMM", "-213")]
    [InlineData("ena", "TRIG:SING", "-211")]
    [InlineData("ena", "FORM:DATA REAL,64", "-108")]
    [InlineData("anritsu", "OUTP ON", "Undefined header")]
    public async Task What_an_analyser_would_refuse_is_refused(string model, string command, string error)
    {
        await using IEndpoint endpoint = Serve("vxi11", Analyser(model));
        await using var instrument = await Instrument.OpenAsync(At(endpoint), Never);
        await instrument.WriteLineAsync(command, Never);
        Assert.Contains(error, Assert.Single(await instrument.ReadErrorsAsync(Never)));
    }

    [Fact]
    public async Task Data_is_stale_until_a_trigger_and_an_uncleared_average_stays_partly_so()
    {
        await using IEndpoint endpoint = Serve("socket", Analyser("pna"));
        await using var instrument = await Instrument.OpenAsync(At(endpoint), Never);
        async Task<double> MagnitudeAfter(params string[] commands)
        {
            await instrument.SetAsync(commands, Never);
            double[] pairs = await instrument.QueryNumbersAsync("CALC:DATA? SDATA", DataFormat.Ascii, Patience, Never);
            return double.Hypot(pairs[0], pairs[1]);
        }

        Assert.Equal(0, await MagnitudeAfter("CALC:PAR:EXT 'm',S21", "CALC:PAR:SEL 'm'"));
        Assert.Equal(0.25, await MagnitudeAfter("SENS:SWE:MODE SING"), 1e-9);
        Assert.Equal(1, await MagnitudeAfter("SENS:AVER:CLE", "SENS:SWE:MODE SING"), 1e-9);
    }

    [Theory]
    [InlineData("vxi11")]
    [InlineData("hislip")]
    public async Task A_command_before_the_last_reply_is_read_interrupts_that_query(string link)
    {
        await using IEndpoint endpoint = Serve(link, Analyser("pna"));
        await using var instrument = await Instrument.OpenAsync(At(endpoint), Never);
        await instrument.WriteLineAsync("*IDN?", Never);
        Assert.Contains("-410", Assert.Single(await instrument.ReadErrorsAsync(Never)));
    }

    private static ScpiDevice Analyser(string model) =>
        model switch { "pna" => new Pna(NewLab()), "znb" => new Znb(NewLab()), "ena" => new Ena(NewLab()), _ => new Anritsu(NewLab()) };
}
