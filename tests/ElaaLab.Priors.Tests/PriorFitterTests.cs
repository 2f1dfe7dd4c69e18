using System.Text.Json.Nodes;
using ElaaLab.Estimation;
using ElaaLab.Recordings;
using ElaaLab.Simulation;

namespace ElaaLab.Priors.Tests;

/// <summary>The entry points, as a user's program calls them.</summary>
public sealed class PriorFitterTests : IDisposable
{
    private static readonly ArrayGeometry Line = ArrayGeometry.Line(48, 0.005);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Files_and_channels_give_the_same_prior_which_is_saved_and_loaded()
    {
        var scene = new Scene { Snr = 20, User = new() { Range = 5, Angle = 0.2 }, Ising = new() { Beta = -1.1, Gamma = -0.1 } };
        ChannelData[] channels = [.. Enumerable.Range(0, 7).Select(point =>
            new SimulatedBench(point == 0 ? scene.WithoutBlockage() : scene, Line, 2).Channel(FrequencyGrid.Even(28e9, 28.2e9, 8), point))];
        foreach (var (point, channel) in channels.Index())
        {
            Recording.Save(folder[$"scan{point}.h5"], channel);
        }

        PriorFit fit = PriorFitter.Fit([folder["scan*.h5"]], reference: folder["scan0.h5"]) with { Description = "A room." };
        fit.Save(folder["room.json"]);

        Assert.Equal(6, fit.Scenes);
        Assert.Equal(PriorFitter.Fit(channels[1..], reference: channels[0]).Prior.Couplings.Beta, fit.Prior.Couplings.Beta, 1e-3);
        Assert.Equal(fit.Prior.Couplings, PriorFile.Load(folder["room.json"]).Couplings);
        JsonNode saved = JsonNode.Parse(File.ReadAllText(folder["room.json"]))!;
        Assert.Equal(("A room.", "scan1.h5"), ((string?)saved["description"], (string?)saved["fit"]!["first_inputs"]![0]));
        Assert.Throws<InputException>(() => fit.Save(folder["room.json"]));
        Assert.Contains(
            "2 clear recordings for 6", Assert.Throws<InputException>(() => PriorFitter.Fit(channels[1..], channels[..2])).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void Masks_in_memory_give_what_their_files_do_and_scattered_ones_get_their_own_couplings()
    {
        bool?[][] Masks(double beta) =>
            [.. Draws.States(Line, 30, beta, -0.1, seed: 1).Select(mask => mask.Cast<bool?>().ToArray())];
        string Saved(string name, bool?[][] masks) =>
            folder.Write(name, string.Join('\n', masks.Select(mask => string.Join(',', mask.Select(state => state?.ToString() ?? "NA")))));
        bool?[][] direct = Masks(-1.2), scattered = Masks(-0.5);
        direct[3][5] = null;
        var options = new PriorFitOptions { MaskLayout = new() { Spacing = 0.005 } };

        IsingPrior prior = PriorFitter.FitMasks(direct, scattered, options).Prior;

        PriorFitOptions withFile = options with { ScatteredMaskFiles = [Saved("scattered.csv", scattered)] };
        Assert.Equal(PriorFitter.Fit([Saved("direct.csv", direct)], options: withFile).Prior, prior);
        Assert.InRange(prior.LineOfSight!.Beta - prior.Couplings.Beta, -1, -0.4);
        PriorFile.Save(folder["p.json"], prior);
        Assert.Equal(prior, PriorFile.Load("p.json", folder.Path));
    }

    [Fact]
    public void Bad_masks_and_layouts_are_refused_with_the_cause()
    {
        static string Refusal(bool?[][] masks, MaskLayout? layout = null) =>
            Assert.Throws<InputException>(() => PriorFitter.FitMasks(masks, options: new() { MaskLayout = layout ?? new() })).Message;

        Assert.Contains("nothing to fit", Refusal([]), StringComparison.Ordinal);
        Assert.Contains("differ in length", Refusal([[true, false], [true]]), StringComparison.Ordinal);
        Assert.Contains("48 elements", Refusal([[true, false]], new() { Array = Line }), StringComparison.Ordinal);
        Assert.Contains("in one way", Refusal([[true, false]], new() { Array = Line, IsRing = true }), StringComparison.Ordinal);
    }
}
