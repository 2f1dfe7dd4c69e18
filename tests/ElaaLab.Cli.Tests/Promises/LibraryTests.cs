using System.Text.Json;
using ElaaLab.Estimation;
using ElaaLab.Recordings;
using ElaaLab.Reports;
using ElaaLab.Simulation;

namespace ElaaLab.Cli.Tests.Promises;

/// <summary>What a program may rely on beyond the pinned signatures.</summary>
public sealed class LibraryTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly ChannelData channel =
        new Scene { User = new() { Range = 1 } }.Simulate(ArrayGeometry.Line(8, 0.005), FrequencyGrid.Even(28e9, 29e9, 4)).Channel;

    public void Dispose() => folder.Dispose();

    [Fact]
    public void An_estimate_can_be_serialised() => Assert.Contains(
        "\"Method\":\"joint\"",
        JsonSerializer.Serialize(new JointEstimator().Estimate(channel)));

    [Fact]
    public void Neither_a_report_nor_a_new_journal_replaces_measurements()
    {
        Recording.Save(folder["a.h5"], channel);
        RecordingHeader header = RecordingContent.Of(channel).Header with { Parameters = ["S21"] };

        Assert.Throws<InputException>(() => Report.Write(folder["a.h5"], channel));
        Assert.Throws<IOException>(() => Journal.Create(folder["a.h5"], header));
        Assert.True(Recording.IsRecording(folder["a.h5"]));
    }

    [Fact]
    public void A_recording_cannot_be_given_a_header_of_another_shape()
    {
        var content = RecordingContent.Of(channel);

        Assert.Throws<ArgumentException>(() => content with { Header = content.Header with { Frequencies = [1e9, 2e9] } });
    }
}
