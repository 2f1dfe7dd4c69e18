using System.Text.Json.Nodes;

namespace ElaaLab.Cli.Tests.Campaigns;

public sealed class ReferenceTests : IDisposable
{
    private const string Bench = """
        sweep: { start: 28 GHz, stop: 29 GHz, points: 21 }
        array: { shape: line, elements: 48, spacing: 5 mm }
        receiver: { plugin: simulated, scene: { snr: 30 dB, blocked_variance: 0.001, user: { range: 2 m, angle: 10 deg } } }
        points: [clear, again]

        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_run_and_the_command_judge_shadows_against_the_same_reference_and_box()
    {
        const string Box = "box: [[1 m, -1 m, 0 m], [3 m, 1 m, 0 m]]";
        async Task<JsonNode> Run(string name, string campaign)
        {
            (await Tool.RunAsync("run", folder.Write($"{name}.yaml", campaign), "--out", folder[name])).Succeeded();
            return JsonNode.Parse(File.ReadAllText(folder[$"{name}/again.json"]))!;
        }

        JsonNode still = await Run("first", Bench + $"estimate: {{ live: off, reference: clear, {Box} }}");
        JsonNode blocked = await Run(
            "second", Bench.Replace("10 deg", "10 deg, blocked: [11-20]") + "estimate: { live: off, reference: first/clear.h5 }");
        JsonNode offline = JsonNode.Parse((await Tool.RunAsync(
            "estimate", folder["first/again.h5"], "--json", "--reference", folder["first/clear.h5"], "--box", "3,-1,0,100cm,1,0"))
            .Succeeded())!;
        double[] losses = [.. blocked["paths"]![0]!["loss_db"]!.AsArray().Select(loss => (double)loss!)];

        Assert.True(JsonNode.DeepEquals(still["paths"], offline["paths"]));
        Assert.All(losses, (loss, n) => Assert.InRange(loss, n is >= 10 and < 20 ? 15 : -0.5, n is >= 10 and < 20 ? 100 : 0.5));
        Assert.True(still.AsObject().TryGetPropertyValue("diffuse", out JsonNode? diffuse) && diffuse is null);
    }

    [Theory]
    [InlineData("reference: again", "must be the first point")]
    [InlineData("reference: clean", "neither a point of this campaign nor a file")]
    [InlineData("box: [[1 m, 0 m, 0 m]]", "two opposite corners")]
    [InlineData("box: [0 m, -2 m, 0 m, 6 m, 2 m, 3 m]", "each in its own brackets")]
    [InlineData("method: paper, reference: clear", "Only the joint method")]
    [InlineData("method: paper, track: on", "Only the joint method")]
    public async Task A_reference_or_a_box_that_cannot_work_is_refused_before_the_run(string keys, string cause)
    {
        ProcessResult run = await Tool.RunAsync("run", folder.Write("c.yaml", Bench + $"estimate: {{ {keys} }}"), "--out", folder["out"]);

        Assert.Equal(2, run.Status);
        Assert.Contains(cause, run.Error);
    }
}
