using System.Numerics;
using System.Runtime.InteropServices;
using ElaaLab.Campaigns;
using ElaaLab.Plugins.Sdr.Soapy;
using static ElaaLab.Plugins.Tests.Rig;

namespace ElaaLab.Plugins.Tests.Sdr;

/// <summary>The driver on <c>loopback.cpp</c>, through the installed SoapySDR, which then loads no other module.</summary>
internal sealed class LoopbackRadio : IDisposable
{
    /// <summary>With 32 samples in a symbol, the sample rate is 160 kHz.</summary>
    public const string Band = "{ start: 1 GHz, stop: 1.0001 GHz, points: 21 }";

    private const double SampleRate = 160e3, Centre = 1e9 + 47_500;

    private static readonly Lazy<Task<nint>> Module = new(BuildAsync);

    private readonly TempFolder folder = new();
    private readonly string bench = $"{Guid.NewGuid():N}";
    private readonly nint module;

    private LoopbackRadio(nint module, string arguments, string keys, int channels)
    {
        this.module = module;
        string usual = string.Concat(new[] { "gain: 30 dB", "tx_gain: 20 dB", "timeout: 60 s" }
            .Where(line => !$" {keys.Replace("transmit:", "tx_gain:")}".Contains($" {line.Split(':')[0]}:")).Select(line => $", {line}"));
        Campaign = Check(
            folder,
            $"{{ plugin: sdr, soapy: 'driver=loopback,bench={bench},{arguments}', {keys}{usual} }}",
            channels == 1 ? "{ plugin: manual }" : null,
            $"{{ elements: {(channels == 1 ? 6 : channels)}, spacing: 40 mm }}",
            Band);
    }

    private delegate nint LoadCall(byte[] path);

    private delegate double GetCall(byte[] bench, byte[] key);

    private delegate void SetCall(byte[] bench, byte[] key, double value);

    public CampaignPlan Campaign { get; }

    public List<string> Warnings { get; } = [];

    public double this[string key]
    {
        get => Export<GetCall>("loopback_get")(SoapyDevice.Utf8(bench), SoapyDevice.Utf8(key));
        set => Export<SetCall>("loopback_set")(SoapyDevice.Utf8(bench), SoapyDevice.Utf8(key), value);
    }

    public static async Task<LoopbackRadio> StartAsync(string arguments = "", string keys = "reference_channel: 4", int channels = 1)
    {
        Repository.Require(File.Exists("/usr/include/SoapySDR/Device.hpp"), "libsoapysdr-dev");
        Outside.Program("g++");
        return new(await Module.Value, arguments, keys, channels);
    }

    /// <summary>What the module's cable does to a channel, counted from 1.</summary>
    public static Complex[] Truth(int channel, int element, IEnumerable<double> frequencies) => [.. frequencies.Select(
        frequency => Complex.FromPolarCoordinates(1, element * (channel - 1 - (Math.Tau * channel * (frequency - Centre) / SampleRate))))];

    public Task<IReceiver> OpenAsync(bool resumed = false) =>
        Campaign.Receiver.OpenAsync(new(Campaign.Bench, new Person()) { Warn = Warnings.Add, Resumed = resumed }, Never);

    public SweepRequest Request(int channel = 0) => new(0, 0, Campaign.Bench.Array[0]) { Channel = channel };

    public static async Task UntilAsync(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (!condition())
        {
            await Task.Delay(5, patience.Token);
        }
    }

    public void Dispose() => folder.Dispose();

    private static async Task<nint> BuildAsync()
    {
        using var folder = new TempFolder();
        string source = Repository.PathTo("tests/ElaaLab.Plugins.Tests/Sdr/loopback.cpp"), path = folder["loopback.so"];
        string[] arguments = ["-std=c++17", "-shared", "-fPIC", source, "-lSoapySDR", "-o", path];
        (await ChildProcess.RunAsync(Outside.Program("g++"), arguments)).Succeeded();
        nint complaint = SoapyLibrary.Load(null).Function<LoadCall>("SoapySDR_loadModule")(SoapyDevice.Utf8(path));
        Assert.Equal("", Marshal.PtrToStringUTF8(complaint));
        return NativeLibrary.Load(path);
    }

    private T Export<T>(string name) => Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(module, name));
}
