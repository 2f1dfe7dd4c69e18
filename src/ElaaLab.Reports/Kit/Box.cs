namespace ElaaLab.Reports;

/// <summary>A rectangle on a figure's page, in pixels from the top left.</summary>
internal readonly record struct Box(float Left, float Top, float Width, float Height)
{
    public float Right => Left + Width;

    public float Bottom => Top + Height;

    public Box Inset(float left, float top, float right, float bottom) =>
        new(Left + left, Top + top, Width - left - right, Height - top - bottom);

    /// <summary>One of the equal cells of a grid with gaps between them, counted row by row from 0.</summary>
    public Box Cell(int index, int rows, int columns, float gapAcross, float gapDown)
    {
        float across = (Width + gapAcross) / columns, down = (Height + gapDown) / rows;
        return new(Left + (index % columns * across), Top + (index / columns * down), across - gapAcross, down - gapDown);
    }
}
