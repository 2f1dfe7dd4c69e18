using System.Text.RegularExpressions;
using ElaaLab.Campaigns;
using ElaaLab.Emulators.Links;
using ElaaLab.Plugins.Tests.VirtualArray.Controllers;
using static ElaaLab.Plugins.Tests.Rig;

namespace ElaaLab.Plugins.Tests.VirtualArray;

/// <summary>A sample's selector on a mock of its maker's controller, for three elements on one rail, 12.7 mm apart.</summary>
internal sealed class SerialStageRig : IAsyncDisposable
{
    public const string Newport = "newport-esp", Pi = "pi-gcs", Velmex = "velmex-vxm";

    private readonly TempFolder folder = new();
    private readonly IEndpoint endpoint;
    private readonly CampaignPlan campaign;

    /// <param name="sample">The sample's name.</param>
    /// <param name="lines">Lines that replace the selector's lines of the same keys.</param>
    public SerialStageRig(string sample, params string[] lines)
    {
        Mock = sample switch { Newport => new NewportEsp(), Pi => new PiMercury(), _ => new VelmexVxm() };
        endpoint = PseudoTerminal.Serve(Mock);
        string selector = Selector(sample, [$"resource: '{endpoint.Resource}'", "timeout: 60 s", "settle_time: 0 s", "z:", .. lines]);
        campaign = Check(folder, selector: selector, array: "{ elements: 3, spacing: 12.7 mm }");
    }

    public MockController Mock { get; }

    public Person Operator { get; } = new();

    public List<string> Warnings { get; } = [];

    public ArrayGeometry Array => campaign.Bench.Array;

    /// <summary>A sample's selector. A line that is only a key removes that key.</summary>
    public static string Selector(string sample, params string[] lines) => lines.Aggregate(
        File.ReadAllText(Repository.PathTo($"samples/benches/vna-{sample}.yaml")).Split("\nselector:")[1],
        (text, line) => Regex.Replace(text, $"\n  {line.Split(':')[0]}:.*(\n    .*)*", "") + (line.EndsWith(':') ? "" : $"  {line}\n"));

    public Task<IElementSelector> OpenAsync(int reconnections = 0, CancellationToken cancellation = default) =>
        campaign.Selector!.OpenAsync(new(campaign.Bench, Operator) { Warn = Warnings.Add, Reconnections = reconnections }, cancellation);

    /// <summary>Gives where the carriage really was at each element.</summary>
    public async Task<double[]> VisitAsync(IElementSelector stage, params int[] elements)
    {
        List<double> places = [];
        foreach (int element in elements)
        {
            await stage.SelectAsync(Array[element], Never);
            await stage.ConfirmAsync(Array[element], Never);
            places.Add(Math.Round(Mock.Rail.Position, 3));
        }

        return [.. places];
    }

    /// <summary>Starts a motion that would take ten minutes, and waits until the carriage has left its place.</summary>
    public async Task<Task> UnderWayAsync(Func<Task> start)
    {
        Mock.Pace = TimeSpan.FromMinutes(10);
        Task motion = start();
        while (!Mock.Rail.IsMoving && !motion.IsCompleted)
        {
            await Task.Delay(1);
        }

        return motion;
    }

    public async ValueTask DisposeAsync()
    {
        await endpoint.DisposeAsync();
        folder.Dispose();
    }
}
