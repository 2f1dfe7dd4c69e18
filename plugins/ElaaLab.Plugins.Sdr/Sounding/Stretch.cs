namespace ElaaLab.Plugins.Sdr.Sounding;

/// <summary>The samples of a capture from <paramref name="Start"/> up to, but without, <paramref name="End"/>.</summary>
internal readonly record struct Stretch(int Start, int End)
{
    public int Length => End - Start;

    public Stretch Within(Stretch other) => new(Math.Max(Start, other.Start), Math.Min(End, other.End));
}
