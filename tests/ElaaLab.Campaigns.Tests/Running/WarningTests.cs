using ElaaLab.Plugins;
using ElaaLab.Recordings;

namespace ElaaLab.Campaigns.Tests.Running;

public sealed class WarningTests : IDisposable
{
    private readonly Lab lab = new();
    private readonly Script receiver = new(), selector = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task Measuring_again_lifts_only_the_warnings_of_those_elements_and_keeps_the_codes_and_times_of_the_rest()
    {
        string campaign = Lab.Small.Replace("5 mm", "9 mm")
            + "  faults: { kind: dead, elements: [7, 9] }\n  chain: { drift: 120 deg }\ndrift: { element: 2, every: 3 }";
        DateTimeOffset start = DateTimeOffset.UtcNow;
        await lab.RunAsync(campaign);
        IReadOnlyList<MeasurementWarning> before = lab.Header("out/small.h5").WarningDetails;

        await lab.RunAsync(campaign, options: options => options with { Resume = true, Again = [new(9, 9)] });

        IReadOnlyList<MeasurementWarning> after = lab.Header("out/small.h5").WarningDetails;
        Assert.Equal(["spatial_aliasing", "phase_drift", "no_signal"], before.Select(warning => warning.Code));
        Assert.All(before, warning => Assert.InRange(warning.Time!.Value, start, DateTimeOffset.UtcNow));
        Assert.Equal(before.Select(warning => (warning.Code, warning.Time)), after.Select(warning => (warning.Code, warning.Time)));
        Assert.Equal([[], [], [new(7, 7)]], after.Select(warning => warning.Elements));
    }

    [Fact]
    public async Task A_plugin_s_warning_about_a_sweep_is_stored_with_its_element()
    {
        receiver.On = (call, context) =>
        {
            if (call == "close" || (call == "measure" && receiver.Calls.Count == 6))
            {
                context.Warn($"Odd at {call}.");
            }

            return Task.CompletedTask;
        };

        await lab.RunAsync(Script.Campaign(receiver, selector));

        Assert.Equal(["Element 3: Odd at measure."], lab.Header("out/small.h5").Warnings);
        Assert.Equal(2, lab.Warnings("device").Count());
    }

    [Fact]
    public async Task What_a_plugin_warns_of_at_opening_and_at_every_step_is_told_once_and_stored_at_every_point()
    {
        selector.On = (call, context) =>
        {
            context.Warn(call == "open" ? "Cold." : "Hot.");
            return Task.CompletedTask;
        };

        await lab.RunAsync(Script.Campaign(receiver, selector) + "points: [a, b]");

        Assert.Equal(["Cold.", "Elements 1-12: Hot."], lab.Header("out/b.h5").Warnings);
        Assert.Equal(["Cold.", "Hot."], lab.Warnings("device").Select(warning => warning.Text));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_later_point_has_the_settings_that_it_was_measured_with_and_says_that_they_changed(bool resumed)
    {
        string campaign = Script.Campaign(receiver, selector), correction = "off";
        receiver.Info = _ => new DeviceInfo("vna") { Settings = new Dictionary<string, string> { ["correction"] = correction } };
        await (resumed ? lab.RunAsync(campaign + "points: [a]") : Task.CompletedTask);
        receiver.On = (call, _) =>
        {
            bool changes = correction == "off" && call == (resumed ? "open" : "measure");
            correction = changes ? "on" : correction;
            return changes && !resumed ? throw new TimeoutException() : Task.CompletedTask;
        };

        await lab.ResumeAsync(campaign + "points: [a, b]");

        Assert.Equal("on", lab.Header("out/b.h5").Devices["receiver"].Settings["correction"]);
        Assert.Equal("device_changed", Assert.Single(lab.Header("out/b.h5").WarningDetails).Code);
    }

    [Fact]
    public async Task A_level_that_falls_during_a_stop_is_seen_and_stays_a_warning_until_it_is_mended()
    {
        string campaign = Script.Campaign(receiver, selector).Replace("checks: off", "").Replace("elements: 12", "elements: 24");
        RunOptions Again(RunOptions options) => options with { Resume = true, Again = [new(17, 24)] };
        string[] Drops() => [.. lab.Header("out/small.h5").WarningDetails.Where(warning => warning.Code == "level_drop")
            .Select(warning => string.Join(", ", warning.Elements))];
        await lab.RunPartlyAsync(campaign, 32);

        receiver.Chain = 0.01;
        await lab.ResumeAsync(campaign);
        Assert.Equal(["17-24"], Drops());
        await lab.RunAsync(campaign, options: Again);
        Assert.Equal(["17-24"], Drops());
        receiver.Chain = 1;
        await lab.RunAsync(campaign, options: Again);
        Assert.Empty(Drops());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_device_that_comes_back_with_other_settings_is_recorded(bool resumed)
    {
        string correction = "on";
        receiver.Info = _ => new DeviceInfo("vna") { Settings = new Dictionary<string, string> { ["correction"] = correction } };
        if (resumed)
        {
            await lab.RunPartlyAsync(Script.Campaign(receiver, selector), 3);
            correction = "off";
        }

        receiver.On = (call, _) =>
        {
            bool fails = call == "measure" && correction == "on";
            correction = fails ? "off" : correction;
            return fails ? throw new TimeoutException() : Task.CompletedTask;
        };
        await lab.ResumeAsync(Script.Campaign(receiver, selector));

        MeasurementWarning warning = Assert.Single(lab.Header("out/small.h5").WarningDetails);
        Assert.Equal(
            ("device_changed", "The run went on with the receiver's correction at off in place of on."), (warning.Code, warning.Text));
    }
}
