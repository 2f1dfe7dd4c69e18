using System.Globalization;
using System.Net;
using ElaaLab.Emulators.Analysers;
using ElaaLab.Emulators.Links;
using ElaaLab.Emulators.Scpi;
using static ElaaLab.Instruments.Tests.Support;

namespace ElaaLab.Instruments.Tests;

/// <summary>The emulators against clients that others wrote, so that our two sides cannot share a misreading.</summary>
public class OtherClientsTests
{
    private const string Identity = "Keysight Technologies,N5245B,EMULATED,A.17.20.07";

    private const string Script = """
        import sys, pyvisa
        vna = pyvisa.ResourceManager("@py").open_resource(sys.argv[1], read_termination="\n", write_termination="\n", timeout=60000)
        print(vna.query("*IDN?"))
        vna.write("calculate:parameter:define:extended 'm','S21';:CALC:PAR:SEL 'm'")
        vna.write("SENSe:FREQuency:STARt 1 GHz;STOP 2e9;:SENS:SWE:POIN 3001;:SENS:AVER 0;:FORM:DATA REAL,64")
        vna.query("SENS:SWE:MODE SINGle;*OPC?")
        values = vna.query_binary_values("CALC:DATA? SDATA", datatype="d", is_big_endian=True)
        print(len(values), values[-2], values[-1])
        print(vna.query("SYST:ERR?"))
        vna.close()
        """;

    [SkippableTheory]
    [InlineData("socket")]
    [InlineData("vxi11")]
    public async Task Pyvisa_py_takes_a_sweep(string link)
    {
        await using IEndpoint endpoint = link == "vxi11" ? WithPortmapper(new Pna(NewLab())) : Serve(link, new Pna(NewLab()));
        string[] lines = (await Outside.PythonAsync("pyvisa,pyvisa_py", Script, endpoint.Resource)).Split('\n');
        var last = NewLab().Sweep([2e9])("S21")[0];
        Assert.Equal(Identity, lines[0]);
        Assert.Equal(
            [6002, last.Real, last.Imaginary], lines[1].Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture)));
        Assert.Equal("+0,\"No error\"", lines[2]);
    }

    [SkippableFact]
    public async Task Lxi_tools_talk_over_a_socket()
    {
        await using var server = TcpServer.Socket(new Pna(NewLab()));
        ProcessResult result = await ChildProcess.RunAsync(
            Outside.Program("lxi"), "scpi", "--raw", "-a", "127.0.0.1", "-p", $"{server.Port}", "-t", "60", "*IDN?");
        Assert.Equal(Identity, result.Succeeded().Trim());
    }

    [SkippableFact]
    public async Task Lxi_tools_and_our_client_find_vxi11_through_the_portmapper()
    {
        await using Vxi11Server server = WithPortmapper(new Pna(NewLab()));
        string host = server.Resource.Split("::")[1];
        (await ChildProcess.RunAsync(Outside.Program("lxi"), "scpi", "-a", host, "-t", "60", "SENS:SWE:POIN 77")).Succeeded();
        Assert.Equal(
            Identity, (await ChildProcess.RunAsync(Outside.Program("lxi"), "scpi", "-a", host, "-t", "60", "*IDN?")).Succeeded().Trim());

        await using var instrument = await Instrument.OpenAsync(At(server), Never);
        Assert.Equal(77, await instrument.QueryNumberAsync("SENS:SWE:POIN?", Never));
    }

    /// <summary>On a loopback address of this process's own, so that test runs side by side do not meet.</summary>
    private static Vxi11Server WithPortmapper(ScpiDevice device)
    {
        try
        {
            return new(device, new IPAddress([127, 111, (byte)(Environment.ProcessId >> 8), (byte)Environment.ProcessId]));
        }
        catch (DeviceException refusal)
        {
            throw new SkipException(refusal.Message);
        }
    }
}
