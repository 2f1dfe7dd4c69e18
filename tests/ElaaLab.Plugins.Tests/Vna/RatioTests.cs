using ElaaLab.Campaigns;
using ElaaLab.Emulators.Analysers;
using ElaaLab.Plugins.Vna;
using ElaaLab.Plugins.Vna.Dialects;

namespace ElaaLab.Plugins.Tests.Vna;

public class RatioTests
{
    /// <summary>The forms are those of Keysight's help, the ZNB's manual and the VectorStar's, and not our emulators'.</summary>
    [Theory]
    [InlineData("B/R1", "b2/a1,1", "B2D1/A1D1", "USR,B2,A1,PORT1")]
    [InlineData("a/r2", "b1/a2,2", "B1D2/A2D2", "USR,B1,A2,PORT2")]
    [InlineData("D/R", "b4/a1,1", "B4D1/A1D1", "USR,B4,A1,PORT1")]
    [InlineData("B/A", "b2/b1,1", "B2D1/B1D1", "USR,B2,B1,PORT1")]
    [InlineData("b2/a3, 1", "b2/a3,1", "B2D1/A3D1", "USR,B2,A3,PORT1")]
    [InlineData("B2D3/B4D3", "b2/b4,3", "B2D3/B4D3", "USR,B2,B4,PORT3")]
    [InlineData("s2_1", "S21", "S21", "S21")]
    [InlineData("S10_1", "S10_1", "S1001", "S10_1")]
    public void A_trace_is_sent_in_each_familys_own_words(string written, string pna, string rohdeSchwarz, string anritsu) =>
        Assert.Equal(
            [pna, rohdeSchwarz, anritsu],
            new[] { VnaFamily.Pna, VnaFamily.RohdeSchwarz, VnaFamily.Anritsu }
                .Select(family => Dialect.All.First(dialect => dialect.Family == family).Spell(Measurement.Parse(written)!)));

    [Theory]
    [InlineData("Pna", "B/R1", "b2/a1,1")]
    [InlineData("Znb", "b2/b4,3", "b2/b4,3")]
    [InlineData("Anritsu", "B2D1/A3D1", "b2/a3,1")]
    public async Task A_ratio_is_the_channel_and_a_second_run_finds_its_trace(string model, string ratio, string measured)
    {
        await using Rig rig = await Rig.StartAsync(Rig.Vna.Replace(" }", $", parameters: ['{ratio}', S11] }}"), model: model);
        await rig.RecoversSceneAsync();
        await using DeviceSession again = await rig.OpenAsync();
        Assert.Equal([ratio.ToUpperInvariant(), "S11"], again.Header.Parameters);
        Assert.Contains(measured, rig.Device<NetworkAnalyser>().Measured);
        Assert.Empty(rig.Device<NetworkAnalyser>().Refused);
    }
}
