using ElaaLab.Campaigns;
using ElaaLab.Emulators;

namespace ElaaLab.Plugins.Tests;

public class FaultTests
{
    private const string Rail = "{ plugin: grbl, resource: COM1, y: { min: 0 mm, max: 300 mm }, home_after_restart: true, timeout: 60 s }";

    /// <summary>The cases wait out real timeouts, so they run side by side.</summary>
    [Fact]
    public Task After_each_kind_of_fault_every_sweep_is_still_its_own_elements() => Task.WhenAll(
        SurvivesAsync("Pna", "5025::SOCKET"),
        SurvivesAsync("Znb", "INSTR"),
        SurvivesAsync("Ena", "hislip0"),
        SurvivesAsync("Cmt", "5025::SOCKET"),
        SurvivesAsync("Anritsu", "5001::SOCKET"));

    [Theory]
    [InlineData("Librevna")]
    [InlineData("Nanovna")]
    public async Task A_cut_reply_of_a_small_analyser_is_measured_again(string model)
    {
        await using Rig rig = await Rig.StartAsync(Rig.Vna.Replace("timeout: 60 s", "timeout: 60 s, sweep_timeout: 2 s"), model: model);
        DeviceSession session = await rig.OpenAsync();
        rig.Lab.Faults.Schedule(Fault.None, model == "Nanovna" ? Fault.Cut : Fault.Drop);
        await rig.RecoversSceneAsync(open: session);
        Assert.NotEmpty(rig.Notes);
    }

    [Theory]
    [InlineData(Rail, "GRBL restarted")]
    [InlineData("{ plugin: zaber, resource: COM1, y: { step: 0.1 um }, home_after_restart: true, timeout: 60 s }", "warning WR")]
    public async Task A_sweep_during_which_the_stage_restarted_is_dropped_and_the_stage_homes_again(string stage, string note)
    {
        await using Rig rig = await Rig.StartAsync(selector: stage);
        rig.Lab.Faults.Schedule(Fault.None, Fault.None, Fault.StageReset);
        await rig.RecoversSceneAsync();
        Assert.Contains(note, rig.Notes[0]);
    }

    private static async Task SurvivesAsync(string model, string link)
    {
        await using Rig rig =
            await Rig.StartAsync($"{{ plugin: vna, resource: 'TCPIP::vna.example::{link}', timeout: 2 s }}", model: model);
        rig.Lab.Faults.Schedule(
            Fault.None, Fault.Drop, Fault.None, Fault.LateCompletion, Fault.None, Fault.LateData, Fault.None, Fault.Cut);
        await rig.RecoversSceneAsync();
        Assert.Equal(4, rig.Lab.Faults.Injected.Count);
        Assert.NotEmpty(rig.Notes);
    }
}
