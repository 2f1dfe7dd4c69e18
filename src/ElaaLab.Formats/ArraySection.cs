using System.ComponentModel.DataAnnotations;

namespace ElaaLab.Formats;

/// <summary>The <c>array</c> of a campaign or a study: a line, a grid, a circle or a file of positions.</summary>
public sealed record ArraySection : IValidatableObject
{
    /// <summary>The shape; by default a line, or a file if one is named.</summary>
    public ArrayShape? Shape { get; init; }

    /// <summary>The number of elements in a line or a circle.</summary>
    [Range(1, ArrayGeometry.MaxElements)]
    public int? Elements { get; init; }

    /// <summary>The rows of a grid.</summary>
    [Range(1, ArrayGeometry.MaxElements)]
    public int? Rows { get; init; }

    /// <summary>The columns of a grid.</summary>
    [Range(1, ArrayGeometry.MaxElements)]
    public int? Columns { get; init; }

    /// <summary>The distance between neighbours, in metres.</summary>
    [Unit("m"), Range(1e-9, 1e4)]
    public double? Spacing { get; init; }

    /// <summary>The distance between the rows of a grid in metres, if it is not the spacing.</summary>
    [Unit("m"), Range(1e-9, 1e4)]
    public double? RowSpacing { get; init; }

    /// <summary>The radius of a circle in metres, in place of the spacing.</summary>
    [Unit("m"), Range(1e-9, 1e4)]
    public double? Radius { get; init; }

    /// <summary>The path of a table that <see cref="PositionsFile"/> reads.</summary>
    public string? File { get; init; }

    private ArrayShape Kind => Shape ?? (File is null ? ArrayShape.Line : ArrayShape.File);

    /// <summary>Where the elements are. A relative <see cref="File"/> is in <paramref name="folder"/>.</summary>
    /// <exception cref="InputException">The properties do not suit the shape, or the file is no table of positions.</exception>
    public ArrayGeometry Geometry(string folder = "") => Kind switch
    {
        _ when Problem() is { } problem => throw new InputException(problem),
        ArrayShape.Line => ArrayGeometry.Line(Elements!.Value, Spacing!.Value),
        ArrayShape.Grid => ArrayGeometry.Grid(Rows!.Value, Columns!.Value, Spacing!.Value, RowSpacing ?? Spacing.Value),
        ArrayShape.Circle => ArrayGeometry.Circle(Elements!.Value, Radius ?? Spacing!.Value / (2 * Math.Sin(Math.PI / Elements.Value))),
        _ => PositionsFile.Read(Path.Combine(folder, File!)),
    };

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) =>
        Problem() is { } problem ? [new(problem)] : [];

    private string? Problem()
    {
        (string Key, object? Value)[] keys =
        [
            ("elements", Elements), ("rows", Rows), ("columns", Columns), ("spacing", Spacing),
            ("row_spacing", RowSpacing), ("radius", Radius), ("file", File),
        ];
        return (Kind, keys.Where(key => key.Value is not null).Select(key => key.Key).ToArray()) switch
        {
            (ArrayShape.Line, not ["elements", "spacing"]) => "A line takes 'elements' and 'spacing'.",
            (ArrayShape.Grid, not (["rows", "columns", "spacing"] or ["rows", "columns", "spacing", "row_spacing"])) =>
                "A grid takes 'rows', 'columns', 'spacing' and, if the rows are spaced otherwise, 'row_spacing'.",
            (ArrayShape.Circle, not ["elements", "radius" or "spacing"]) => "A circle takes 'elements', and either 'radius' or 'spacing'.",
            (ArrayShape.Circle, _) when Elements < 3 => "A circle needs three or more elements.",
            (ArrayShape.File, not ["file"]) => "An array from a file of positions takes 'file' alone.",
            _ => null,
        };
    }
}

