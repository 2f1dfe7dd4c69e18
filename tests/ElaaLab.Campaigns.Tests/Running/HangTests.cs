using ElaaLab.Campaigns.Running;

namespace ElaaLab.Campaigns.Tests.Running;

/// <summary>Plugins that block their caller's thread and ignore cancellation. They are let go only when the test is over.</summary>
public sealed class HangTests : IDisposable
{
    private static readonly TimeSpan Guard = TimeSpan.FromMinutes(2);

    private readonly Lab lab = new();
    private readonly Script receiver = new(), selector = new();
    private readonly TaskCompletionSource released = new();

    public void Dispose()
    {
        released.TrySetResult();
        lab.Dispose();
    }

    [Theory]
    [InlineData("receiver", "measure")]
    [InlineData("selector", "select")]
    [InlineData("selector", "confirm")]
    public async Task A_call_that_never_returns_ends_the_run_by_name_and_both_devices_are_closed(string role, string call)
    {
        Block(role == "receiver" ? receiver : selector, call);

        var error = await Assert.ThrowsAsync<DeviceException>(() =>
            lab.RunAsync(Script.Campaign(receiver, selector) + "device_timeout: 2 s").WaitAsync(Guard));

        Assert.Equal(
            $"The {role} 'scripted' did not return within 2 s. Raise the campaign's 'device_timeout' to wait longer.", error.Message);
        Assert.Equal(("close", "close"), (receiver.Calls.Last(), selector.Calls.Last()));
    }

    [Fact]
    public async Task A_stall_is_told_and_a_stop_closes_the_other_device_while_one_blocks_in_its_call_and_in_closing()
    {
        selector.On = (call, _) => call == "close" || selector.Calls.Count(made => made == "select") == 4 ? Blocked() : Task.CompletedTask;
        Task running = lab.RunAsync(Script.Campaign(receiver, selector));
        await UntilAsync(running, () => lab.Warnings("stalled").Any());
        RunStatus stalled = lab.Current!.Status;

        lab.Current.Control.Stop();
        await UntilAsync(running, () => receiver.Calls.Contains("close"));
        RunState closing = lab.Current.Status.State;
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running.WaitAsync(Guard));

        Assert.Equal((true, 6, RunState.Stopping), (stalled.Stalled, stalled.Done, closing));
        Assert.NotNull(stalled.LastSweep);
        Assert.EndsWith("The run is waiting for the selector 'scripted'.", Assert.Single(lab.Warnings("stalled")).Text);
        Assert.StartsWith("The selector 'scripted' did not close cleanly", Assert.Single(lab.Warnings("device")).Text);
        Assert.Equal(6, lab.Current.CountSafeSweeps());
    }

    [Fact]
    public async Task The_pace_is_measured_anew_after_a_stall()
    {
        selector.On = (call, _) => selector.Calls.Count(made => made == "select") == 4 ? Blocked() : Task.CompletedTask;
        List<TimeSpan?> left = [];
        lab.During = (run, happening) => left.AddRange(happening is SweepStored ? [run.Status.Remaining] : []);
        Task running = lab.RunAsync(Script.Campaign(receiver, selector));
        await UntilAsync(running, () => lab.Warnings("stalled").Any());

        released.SetResult();
        await running.WaitAsync(Guard);

        // The plugins do not know their pace, so nothing is known from the one sweep that ends the stall.
        Assert.Equal([true, false, true], left[5..8].Select(time => time.HasValue));
    }

    [Fact]
    public async Task A_device_that_opens_after_a_stop_is_closed()
    {
        Block(selector, "open");
        Task running = lab.RunAsync(Script.Campaign(receiver, selector));
        await UntilAsync(running, () => selector.Calls.Contains("open"));

        lab.Current!.Control.Stop();
        await UntilAsync(running, () => receiver.Calls.Contains("close"));
        released.SetResult();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running.WaitAsync(Guard));
        Assert.Equal(["open", "close"], selector.Calls);
    }

    [Fact]
    public async Task The_operator_s_time_does_not_count_against_a_device()
    {
        selector.On = (call, context) => call == "open" ? context.Operator.PromptAsync("Zero the stage", default) : Task.CompletedTask;
        Task running = lab.RunAsync(Script.Campaign(receiver, selector) + "device_timeout: 2 s");
        await UntilAsync(running, () => lab.Current!.Status.Prompt is not null);

        await Task.Delay(TimeSpan.FromSeconds(2.5));

        Assert.True(lab.Current!.Control.Confirm(1));
        await running.WaitAsync(Guard);
    }

    [Fact]
    public async Task A_fault_that_is_not_transient_is_followed_by_no_motion()
    {
        selector.On = (call, _) => call == "confirm" ? throw new DeviceException("ALARM:1.") : Task.CompletedTask;

        await Assert.ThrowsAsync<DeviceException>(() => lab.RunAsync(Script.Campaign(receiver, selector)));

        Assert.Equal(["open", "select", "confirm", "close"], selector.Calls);
        Assert.Empty(lab.Events.OfType<SweepStored>());
    }

    [Fact]
    public void A_stall_is_judged_by_the_plan_and_the_steps_so_far_but_not_by_an_earlier_stall()
    {
        double now = 0;
        var watch = new StallWatch(() => TimeSpan.FromSeconds(now));
        bool IsStall(double seconds, double planned = 0)
        {
            watch.Expect(TimeSpan.FromSeconds(planned));
            now += seconds;
            bool overdue = watch.Overdue is not null;
            watch.Stored();
            return overdue;
        }

        bool[] seen = [IsStall(30), IsStall(1), IsStall(9), IsStall(600), IsStall(149), IsStall(900, planned: 200), IsStall(3001)];

        Assert.Equal([false, false, false, true, false, false, true], seen);
    }

    private static async Task UntilAsync(Task running, Func<bool> condition)
    {
        for (Task guard = Task.Delay(Guard); !condition(); await Task.Delay(5))
        {
            Assert.False(running.IsCompleted || guard.IsCompleted, running.Exception?.ToString());
        }
    }

    private void Block(Script script, string blocking) => script.On = (call, _) => call == blocking ? Blocked() : Task.CompletedTask;

    private Task Blocked()
    {
        released.Task.Wait();
        return Task.CompletedTask;
    }
}
