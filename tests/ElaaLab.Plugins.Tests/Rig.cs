using System.Numerics;
using ElaaLab.Campaigns;
using ElaaLab.Campaigns.Hosting;
using ElaaLab.Emulators;
using ElaaLab.Plugins.Sdr;
using ElaaLab.Plugins.VirtualArray;
using ElaaLab.Plugins.Vna;
using ElaaLab.Simulation;
using ElaaLab.Simulation.Propagation;
using Microsoft.Extensions.DependencyInjection;

namespace ElaaLab.Plugins.Tests;

/// <summary>A campaign's real drivers, connected to emulators of a scene without noise. Only the rehearsal's copy is ever opened.</summary>
internal sealed class Rig : IAsyncDisposable
{
    public const string Sweep = "{ start: 1 GHz, stop: 1.2 GHz, points: 21, if_bandwidth: 1 kHz }";
    public const string Line = "{ elements: 6, spacing: 40 mm }";
    public const string Vna = "{ plugin: vna, resource: 'TCPIP::vna.example::5025::SOCKET', timeout: 60 s }";
    public const string Switch = "{ plugin: scpi-switch, resource: 'TCPIP::switch.example::5025::SOCKET', timeout: 60 s }";

    private readonly TempFolder folder = new();
    private Rehearsal rehearsal = null!;

    public static CancellationToken Never => CancellationToken.None;

    public static Scene Scene { get; } = new()
    {
        Snr = null,
        User = new() { Range = 2, Angle = 0.4, Elevation = 0.2 },
        Scatterers = [new() { Range = 1.5, Angle = -0.7, Gain = 0.5, Blocked = [new(1, 1)] }],
    };

    public CampaignPlan Campaign { get; private set; } = null!;

    public Lab Lab => rehearsal.Lab;

    public Person Operator { get; } = new();

    public List<string> Notes { get; } = [];

    public DeviceContext Context => new(Campaign.Bench, Operator);

    /// <summary>Has every built-in driver.</summary>
    public static CampaignRunner Runner { get; } = new ServiceCollection().AddElaaLab().Services
        .Configure<HostSetup>(setup => setup.PluginTypes.AddRange(new[] { typeof(VnaPlugin), typeof(SdrPlugin), typeof(ManualPlugin) }
            .SelectMany(one => one.Assembly.GetTypes()).Where(type => type.IsDefined(typeof(PluginAttribute), inherit: false))))
        .BuildServiceProvider().GetRequiredService<CampaignRunner>();

    /// <summary>Checks a campaign as a dry run does.</summary>
    public static CampaignPlan Check(
        TempFolder folder, string receiver = Vna, string? selector = Switch, string array = Line, string sweep = Sweep) =>
        Plan(folder.Write(
            "campaign.yaml",
            $"sweep: {sweep}\narray: {array}\nsnapshots: 2\nestimate: off\nreceiver: {receiver}\n"
            + (selector is null ? "" : $"selector: {selector}")));

    public static CampaignPlan Plan(string path) => Runner.Plan(Campaigns.Campaign.Load(path));

    public static string Refusal(string receiver = Vna, string? selector = Switch, string array = Line, string sweep = Sweep)
    {
        using var folder = new TempFolder();
        return Assert.Throws<InputException>(() => Check(folder, receiver, selector, array, sweep)).Message;
    }

    public static async Task<Rig> StartAsync(
        string receiver = Vna, string? selector = Switch, string array = Line, string sweep = Sweep, string? model = null,
            bool instant = true)
    {
        var rig = new Rig();
        CampaignPlan real = Check(rig.folder, receiver, selector, array, sweep);
        var options = new RehearsalOptions
        {
            Scene = Scene,
            Instant = instant,
            Model = model is null ? null : Enum.Parse<ReceiverModel>(model),
        };
        rig.rehearsal = await Rehearsal.StartAsync(Runner, real.Campaign, rig.folder.Path, options);
        rig.Edit(text => text);
        return rig;
    }

    /// <summary>Changes the rehearsal's campaign, but not its emulators.</summary>
    public void Edit(Func<string, string> change) =>
        Campaign = Plan(folder.Write("rehearsal.yaml", change(rehearsal.Campaign.ToYaml())));

    public T Device<T>() => rehearsal.StandIns.Select(standIn => standIn.Device).OfType<T>().First();

    public Complex[] Truth(int element, IReadOnlyList<double> frequencies) =>
        new SceneModel(Scene, Campaign.Bench.Array).Response(0, Campaign.Bench.Array[element], frequencies);

    public async Task<DeviceSession> OpenAsync()
    {
        var session = new DeviceSession(Campaign, Operator, _ => { }) { RecordEvent = (text, _) => Notes.Add(text) };
        try
        {
            await session.OpenAsync(Never);
            session.RecordWarning = warning => Notes.Add(warning.Text);
            return session;
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }

    public Task<Sweep> MeasureAsync(DeviceSession session, int element) =>
        session.MeasureAsync(new SweepRequest(0, 0, Campaign.Bench.Array[element]), Never);

    /// <summary>Scans the array, and requires each element's sweep to be the scene's.</summary>
    public async Task RecoversSceneAsync(double tolerance = 1e-6, double scale = 1, DeviceSession? open = null)
    {
        await using DeviceSession session = open ?? await OpenAsync();
        for (int element = 0; element < Campaign.Bench.Array.Count; element++)
        {
            Complex[] measured = (await MeasureAsync(session, element)).Traces[0];
            Assert.InRange(
                measured.Zip(Truth(element, session.Header.Frequencies))
                    .Max(pair => ((pair.First / scale) - pair.Second).Magnitude), 0, tolerance);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await rehearsal.DisposeAsync();
        folder.Dispose();
    }
}

internal sealed class Person : IOperator
{
    public List<string> Prompts { get; } = [];

    public Task PromptAsync(string instruction, CancellationToken cancellation)
    {
        Prompts.Add(instruction);
        return Task.CompletedTask;
    }
}
