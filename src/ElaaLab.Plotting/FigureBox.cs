namespace ElaaLab.Plotting;

/// <summary>A rectangle on a figure's page, in pixels from the top left.</summary>
public readonly record struct FigureBox(float Left, float Top, float Width, float Height)
{
    /// <summary>The right edge.</summary>
    public float Right => Left + Width;

    /// <summary>The bottom edge.</summary>
    public float Bottom => Top + Height;

    /// <summary>What is left inside these margins.</summary>
    public FigureBox Inset(float left, float top, float right, float bottom) =>
        new(Left + left, Top + top, Width - left - right, Height - top - bottom);

    /// <summary>What is left inside these margins, with room below for an axis's labels and a <see cref="FigureKey"/>.</summary>
    public FigureBox AboveKey(float left, float top, float right) => Inset(left, top, right, 52 + FigureKey.Height);

    /// <summary>One of the equal cells of a grid with gaps between them, counted row by row from 0.</summary>
    public FigureBox Cell(int index, int rows, int columns, float gapAcross, float gapDown)
    {
        float across = (Width + gapAcross) / columns, down = (Height + gapDown) / rows;
        return new(Left + (index % columns * across), Top + (index / columns * down), across - gapAcross, down - gapDown);
    }
}
