using System.Text.Json.Nodes;
using ElaaLab.Simulation;

namespace ElaaLab.Cli.Tests.Calibration;

public sealed class PriorCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Masks_give_a_prior_and_a_figure_and_neither_is_overwritten()
    {
        NeighbourGraph line = ArrayGeometry.Line(64, 1).Neighbours;
        var rows = Enumerable.Range(0, 100)
            .Select(i => new IsingDraw { Beta = -1, Gamma = -0.1 }.Draw(line, new("masks", i)).Select(visible => visible ? 1 : 0));
        string masks = folder.Write("masks.csv", string.Join('\n', rows.Select(row => string.Join(',', row))));
        string[] command = ["prior", "fit", masks, "--spacing", "1cm", "--out", folder["p.json"]];

        string printed = (await Tool.RunAsync(command)).Succeeded();

        JsonNode prior = JsonNode.Parse(File.ReadAllText(folder["p.json"]))!;
        Assert.Equal(-1, (double)prior["beta"]!, 0.1);
        Assert.Equal(0.01, (double)prior["spacing_m"]!);
        Assert.Matches(@"mean shadow width +0\.0\d+ m measured", printed);
        Assert.True(new FileInfo(folder["p.png"]).Length > 10_000);
        Assert.Equal(2, (await Tool.RunAsync(command)).Status);
    }
}
