using System.ComponentModel.DataAnnotations;
using ElaaLab.Recordings;

namespace ElaaLab.Campaigns;

/// <summary>A campaign's <c>array</c>: a line, a grid, a circle or a file of positions.</summary>
internal sealed record ArraySection : IValidatableObject
{
    public ArrayShape? Shape { get; init; }

    [Range(1, ArrayGeometry.MaxElements)]
    public int? Elements { get; init; }

    [Range(1, ArrayGeometry.MaxElements)]
    public int? Rows { get; init; }

    [Range(1, ArrayGeometry.MaxElements)]
    public int? Columns { get; init; }

    [Unit("m"), Range(1e-9, 1e4)]
    public double? Spacing { get; init; }

    [Unit("m"), Range(1e-9, 1e4)]
    public double? RowSpacing { get; init; }

    [Unit("m"), Range(1e-9, 1e4)]
    public double? Radius { get; init; }

    public string? File { get; init; }

    private ArrayShape Kind => Shape ?? (File is null ? ArrayShape.Line : ArrayShape.File);

    public ArrayGeometry Geometry(string folder) => Kind switch
    {
        ArrayShape.Line => ArrayGeometry.Line(Elements!.Value, Spacing!.Value),
        ArrayShape.Grid => ArrayGeometry.Grid(Rows!.Value, Columns!.Value, Spacing!.Value, RowSpacing ?? Spacing.Value),
        ArrayShape.Circle => ArrayGeometry.Circle(Elements!.Value, Radius ?? Spacing!.Value / (2 * Math.Sin(Math.PI / Elements.Value))),
        _ => PositionsFile.Read(Path.Combine(folder, File!)),
    };

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        (string Key, object? Value)[] keys =
        [
            ("elements", Elements), ("rows", Rows), ("columns", Columns), ("spacing", Spacing),
            ("row_spacing", RowSpacing), ("radius", Radius), ("file", File),
        ];
        string? usage = (Kind, keys.Where(key => key.Value is not null).Select(key => key.Key).ToArray()) switch
        {
            (ArrayShape.Line, not ["elements", "spacing"]) => "A line takes 'elements' and 'spacing'.",
            (ArrayShape.Grid, not (["rows", "columns", "spacing"] or ["rows", "columns", "spacing", "row_spacing"])) =>
                "A grid takes 'rows', 'columns', 'spacing' and, if the rows are spaced otherwise, 'row_spacing'.",
            (ArrayShape.Circle, not ["elements", "radius" or "spacing"]) => "A circle takes 'elements', and either 'radius' or 'spacing'.",
            (ArrayShape.Circle, _) when Elements < 3 => "A circle needs three or more elements.",
            (ArrayShape.File, not ["file"]) => "An array from a file of positions takes 'file' alone.",
            _ => null,
        };
        return usage is null ? [] : [new(usage)];
    }
}

internal enum ArrayShape
{
    Line,
    Grid,
    Circle,
    File,
}
