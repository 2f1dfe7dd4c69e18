using ElaaLab.Campaigns;
using ElaaLab.Emulators;
using ElaaLab.Emulators.Links;
using ElaaLab.Emulators.Stages;
using static ElaaLab.Plugins.Tests.Rig;

namespace ElaaLab.Plugins.Tests.VirtualArray;

/// <summary>The GRBL driver on a board of the test's own making, for three elements 20 mm apart.</summary>
internal sealed class GrblRig : IAsyncDisposable
{
    private const string Waits = "timeout: 60 s, boot_time: 60 s, settle_time: 0 s";

    private readonly TempFolder folder = new();
    private readonly CampaignPlan campaign;
    private IEndpoint? endpoint;

    /// <param name="setup">The board.</param>
    /// <param name="first">The reading at element 1 in millimetres.</param>
    /// <param name="keys">More of the selector's keys, each after a comma.</param>
    /// <param name="end">The work coordinate of the upper end of its 200 mm of travel.</param>
    /// <param name="instant">Whether moves take no time.</param>
    public GrblRig(GrblSetup setup, int first = -150, string keys = "", double end = 0, bool instant = true)
    {
        Carriage = new(end - 200, end);
        Carriage.MoveTo(end - 100, TimeSpan.Zero);
        var lab = new Lab(Scene, ArrayGeometry.Line(1, 1)) { Instant = instant };
        Board = new(lab, new Dictionary<char, Carriage> { ['X'] = Carriage }, setup);
        endpoint = PseudoTerminal.Serve(Board);
        string axis = FormattableString.Invariant($"y: {{ first: {first} mm, min: -1 m, max: 1 m }}");
        campaign = Check(
            folder,
            selector: $"{{ plugin: grbl, resource: '{endpoint.Resource}', {Waits}, {axis}{keys} }}",
            array: "{ elements: 3, spacing: 20 mm }");
    }

    public GrblBoard Board { get; }

    public Carriage Carriage { get; }

    public List<string> Warnings { get; } = [];

    public ArrayGeometry Array => campaign.Bench.Array;

    public Task<IElementSelector> OpenAsync(int reconnections = 0, bool resumed = false) => campaign.Selector!.OpenAsync(
        new(campaign.Bench, new Person()) { Warn = Warnings.Add, Reconnections = reconnections, Resumed = resumed }, Never);

    /// <summary>Gives where the carriage really was at each element.</summary>
    public async Task<double[]> ScanAsync()
    {
        await using IElementSelector stage = await OpenAsync();
        Warnings.AddRange(stage.Info.Warnings);
        double[] places = new double[Array.Count];
        for (int element = 0; element < Array.Count; element++)
        {
            await stage.SelectAsync(Array[element], Never);
            await stage.ConfirmAsync(Array[element], Never);
            places[element] = Math.Round(Carriage.Position, 3);
        }

        return places;
    }

    public async Task VisitsAsync(params double[] places) => Assert.Equal(places, await ScanAsync());

    public async Task UntilMovingAsync(Task motion)
    {
        while (!Board.IsMoving && !motion.IsCompleted)
        {
            await Task.Delay(1);
        }
    }

    public ValueTask UnplugAsync() => Interlocked.Exchange(ref endpoint, null)?.DisposeAsync() ?? ValueTask.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        await UnplugAsync();
        folder.Dispose();
    }
}
