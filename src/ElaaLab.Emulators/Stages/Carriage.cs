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

    public double Position => move.Position;

    public bool IsMoving => move.Progress < 1;

    /// <summary>Where homing ends.</summary>
    public double Home => Math.Clamp(0, Min, Max);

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
