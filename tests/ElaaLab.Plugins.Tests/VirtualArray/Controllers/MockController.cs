using System.Collections.Concurrent;
using ElaaLab.Emulators.Links;
using ElaaLab.Emulators.Stages;

namespace ElaaLab.Plugins.Tests.VirtualArray.Controllers;

/// <summary>A maker's controller with one rail, written from the maker's manual and proven drivers, and not from our samples.</summary>
internal abstract class MockController : IStreamDevice
{
    protected MockController() => Rail.MoveTo(130, TimeSpan.Zero);

    /// <summary>Where the carriage really is, in millimetres from the lower limit switch.</summary>
    public Carriage Rail { get; } = new(0, 300);

    /// <summary>Where a limit switch trips on the way up.</summary>
    public double UpperSwitch { get; set; } = 300;

    /// <summary>What a motion takes.</summary>
    public TimeSpan Pace { get; set; } = TimeSpan.FromMilliseconds(15);

    public bool StopIsHeld { get; set; }

    public bool Silent { get; set; }

    /// <summary>How many moves and homings it has begun.</summary>
    public int Motions { get; private set; }

    /// <summary>The commands that the real controller would not understand.</summary>
    public ConcurrentQueue<string> Unknown { get; } = [];

    /// <summary>Where the carriage is when the controller reads zero.</summary>
    protected double Origin { get; set; } = 130;

    protected double Reading => Rail.Position - Origin;

    protected bool OnSwitch => Rail.Position >= UpperSwitch;

    /// <summary>A short press of its stop button, after which the carriage coasts by so many millimetres.</summary>
    public void PressStop(double coasting = 0) => Locked(() =>
    {
        Rail.MoveTo(Rail.Position + coasting, TimeSpan.Zero);
        Stopped();
    });

    /// <summary>A dip in its supply. It counts from zero wherever it stands.</summary>
    public void Restart() => Locked(() =>
    {
        Rail.Stop();
        Origin = Rail.Position;
        Restarted();
    });

    public async Task ServeAsync(Wire wire, CancellationToken cancellation)
    {
        while (true)
        {
            char next = (char)await wire.ReadByteAsync(cancellation);
            string? answer = null;
            Locked(() => answer = Take(next));
            await wire.WriteAsync(Silent ? "" : answer ?? "", cancellation);
        }
    }

    protected abstract string? Take(char next);

    protected abstract void Stopped();

    protected abstract void Restarted();

    protected void Go(double place)
    {
        Motions++;
        Rail.MoveTo(Math.Min(place, UpperSwitch), Pace);
    }

    private void Locked(Action action)
    {
        lock (Rail)
        {
            action();
        }
    }
}
