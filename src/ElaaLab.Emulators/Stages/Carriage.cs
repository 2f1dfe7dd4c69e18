using System.Diagnostics;

namespace ElaaLab.Emulators.Stages;

/// <summary>Where one axis really is, in its controller's units, whatever the controller believes.</summary>
/// <param name="min">Its lower end stop.</param>
/// <param name="max">Its upper end stop.</param>
internal sealed class Carriage(double min, double max)
{
    private Move move = new(0, 0, 0, TimeSpan.Zero);

    public double Min => min;

    public double Max => max;

    /// <summary>For a turntable that has no end stops, the units in one turn.</summary>
    public double? Turn { get; init; }

    public double Position => move.Position;

    public bool IsMoving => move.Progress < 1;

    public void MoveTo(double target, TimeSpan duration) => move = new(Position, target, Stopwatch.GetTimestamp(), duration);

    public void Stop() => MoveTo(Position, TimeSpan.Zero);

    /// <summary>Without holding current, it slides by a tenth of its travel.</summary>
    public void Slip() => MoveTo(Position + (0.1 * (Max - Min) * (Position > (Min + Max) / 2 ? -1 : 1)), TimeSpan.Zero);

    private sealed record Move(double From, double To, long Start, TimeSpan Duration)
    {
        public double Progress => Duration == TimeSpan.Zero ? 1 : Math.Min(1, Stopwatch.GetElapsedTime(Start) / Duration);

        public double Position => Progress is < 1 and var progress ? From + ((To - From) * progress) : To;
    }
}
