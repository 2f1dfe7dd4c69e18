using System.Globalization;
using System.Numerics;
using ElaaLab.Campaigns.Planning;

namespace ElaaLab.Campaigns.Tests.Running;

public sealed class TimingTests : IDisposable
{
    private static readonly string Tiny = Lab.Small.Replace("points: 101", "points: 3");

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("90 s", 1.5)]
    [InlineData("22:30", 30)]
    [InlineData("4:00", 300)]
    [InlineData("21:00", 22 * 60)]
    [InlineData("2031-03-30 04:00", 300)]
    [InlineData("2031-03-29T23:00:00Z", 120)]
    [InlineData("2031-03-29 23:00+02:00", 0)]
    [InlineData("2030-01-01 00:00", 0)]
    public void A_start_is_read_by_the_local_clock_on_a_night_when_that_goes_forward(string text, double minutes)
    {
        static TimeZoneInfo.TransitionTime On(int month) =>
            TimeZoneInfo.TransitionTime.CreateFixedDateRule(new(1, 1, 1, 2, 0, 0), month, 30);
        var summer = TimeZoneInfo.AdjustmentRule.CreateAdjustmentRule(
            new(2030, 1, 1), new(2032, 1, 1), TimeSpan.FromHours(1), On(3), On(10));
        var zone = TimeZoneInfo.CreateCustomTimeZone("lab", TimeSpan.FromHours(1), "lab", "winter", "summer", [summer]);

        Assert.Equal(minutes, StartTime.Parse(text, new(2031, 3, 29, 22, 0, 0, TimeSpan.FromHours(1)), zone).Delay.TotalMinutes);
    }

    [Theory]
    [InlineData("start: 25:00")]
    [InlineData("start: tonight")]
    [InlineData("start: -1 min")]
    [InlineData("start: 9999-12-31 23:59")]
    [InlineData("retry_for: 30")]
    [InlineData("hooks: { finished: [] }")]
    [InlineData("hooks: { finnished: a }")]
    [InlineData("metadata: text")]
    [InlineData("transmitter: { selector: { plugin: simulated-rail } }")]
    public void A_bad_value_is_refused_with_its_line(string line) =>
        Assert.Contains("line 10: ", Assert.Throws<InputException>(() => lab.Load(Tiny + line)).Message);

    [Fact]
    public void The_forecast_counts_the_delay_and_the_waits_and_warns_of_repeats_that_cannot_keep_up()
    {
        string paced = Tiny + "  sweep_time: 5 s\nstart: 1 h\npoints: { name: a, repeat: 4, every: 10 min, over: { notes: [x, y] } }";

        Forecast forecast = lab.Load(paced).Forecast, hurried = lab.Load(paced.Replace("10 min", "3 min")).Forecast;

        Assert.Equal((60, 18), (forecast.Delay.TotalMinutes, forecast.Waiting.TotalMinutes));
        Assert.Equal(60 + 30 + 4, forecast.Duration!.Value.TotalMinutes);
        Assert.DoesNotContain(forecast.Warnings, warning => warning.Code == "late");
        Assert.Single(hurried.Warnings, warning => warning.Code == "late");
    }

    [Fact]
    public async Task The_devices_are_opened_before_the_start_and_a_stop_ends_the_wait()
    {
        Script receiver = new();
        await StopWhenWaitingAsync(Script.Campaign(receiver, new()) + "start: 2 h");

        Assert.Equal(["open", "close"], receiver.Calls);
        Assert.DoesNotContain("small.journal", lab.FilesIn("out"));
    }

    [Fact]
    public async Task A_resumed_run_waits_for_the_rest_of_the_interval_and_not_for_its_start()
    {
        string timed = Tiny + "points: { name: a, repeat: 3, every: 1 h }\n";
        await lab.RunPartlyAsync(timed, 5);

        RunStatus waiting = await StopWhenWaitingAsync(timed + "start: 5 h");

        Assert.Equal("a-2", waiting.Point!.Name);
        Assert.InRange((waiting.BeginsAt!.Value - Began("a-1")).TotalMinutes, 59.5, 60.5);
    }

    [Fact]
    public async Task A_repeat_begins_no_sooner_than_it_is_due()
    {
        DateTimeOffset before = DateTimeOffset.UtcNow;

        await lab.RunAsync(Tiny + "start: 100 ms\npoints: { name: a, repeat: 3, every: 200 ms }");

        Assert.True(Began("a-3") >= before.AddSeconds(0.5));
    }

    [Theory]
    [InlineData("")]
    [InlineData("drift: { element: 1, every: 4 }")]
    public async Task An_outage_is_waited_out_without_opening_the_selector_again(string drift)
    {
        Script receiver = new(), selector = new();
        int failing = 2;
        receiver.On = (call, _) =>
        {
            if (call == "measure" && receiver.Calls.Count(one => one == call) == 14)
            {
                (failing, receiver.Chain) = (2, Complex.ImaginaryOne);
            }

            return call != "close" && failing-- > 0 ? throw new IOException("No route.") : Task.CompletedTask;
        };

        await lab.RunAsync(Script.Campaign(receiver, selector) + "retries: 1\nretry_for: 1 h\n" + drift);

        // With a reference, the jump of the phase is taken out. Without one, the recording warns of it.
        Assert.Single(selector.Calls, "open");
        Assert.Equal(drift == "", lab.Header("out/small.h5").WarningDetails.Any(warning => warning.Code == "outage"));
        Assert.Equal(drift != "", lab.Samples("out/small.h5").Index()
            .All(s => (s.Item - new Complex((s.Index / 3 % 12) + 1, s.Index % 3)).Magnitude < 1e-6));
    }

    [Fact]
    public async Task Retrying_ends_when_its_time_is_up_and_never_covers_a_lasting_fault()
    {
        string patient = "\nretries: 0\nretry_for: 300 ms";

        var gone = await Assert.ThrowsAsync<DeviceException>(() => lab.RunAsync(Tiny + "  faults: { kind: timeout }" + patient));
        lab.Events.Clear();
        await Assert.ThrowsAsync<DeviceException>(() => lab.RunAsync(Tiny + "  faults: { kind: failure }" + patient, "other"));

        Assert.Contains("Raise the campaign's 'retry_for'", gone.Message);
        Assert.Empty(lab.Warnings("retry"));
    }

    [Fact]
    public async Task A_stage_that_cannot_be_opened_is_not_waited_for()
    {
        Script stage = new() { On = (_, _) => throw new IOException("No route.") };

        var error = await Assert.ThrowsAsync<DeviceException>(() => lab.RunAsync(Script.Campaign(new(), stage) + "retry_for: 1 h"));

        Assert.Equal(["open", "open"], stage.Calls);
        Assert.Contains("does not wait for a stage", error.Message);
    }

    private DateTimeOffset Began(string point) =>
        DateTimeOffset.Parse(lab.Header($"out/{point}.h5").Provenance["began"], CultureInfo.InvariantCulture);

    private async Task<RunStatus> StopWhenWaitingAsync(string campaign)
    {
        Task running = lab.ResumeAsync(campaign);
        while (lab.Current!.Status.BeginsAt is null && !running.IsCompleted)
        {
            await Task.Delay(5);
        }

        RunStatus waiting = lab.Current.Status;
        lab.Current.Control.Stop();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
        Assert.Equal(RunState.Waiting, waiting.State);
        return waiting;
    }
}
