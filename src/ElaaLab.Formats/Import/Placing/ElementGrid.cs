namespace ElaaLab.Formats.Import.Placing;

/// <summary>An axis of an array, or a number in names, along which elements lie. Its role is element, x, y or z.</summary>
internal readonly record struct GridAxis(int Length, string Role);

/// <summary>
/// The axes along which the elements are stored, with the slowest first. Where there are two, this decides whether they are turned:
/// whether the second is the one that counts the rows. <paramref name="columnMajor"/> says that the user lists them in reverse.
/// </summary>
internal sealed class ElementGrid(GridAxis[] axes, bool columnMajor)
{
    /// <summary>Rows lie along the later coordinate, and otherwise along the axis that is listed first.</summary>
    public bool IsTurned => axes is [var a, var b] && (Rank(a) == Rank(b) ? columnMajor : Rank(b) > Rank(a));

    /// <summary>The stored index of each element.</summary>
    public int[] Order(int elements, bool turned) =>
        [.. Enumerable.Range(0, elements).Select(n => turned ? (n % axes[0].Length * axes[1].Length) + (n / axes[0].Length) : n)];

    /// <summary>The rows of an evenly spaced array.</summary>
    public (int Rows, bool Turned) Rows(int? given)
    {
        if (axes is not [var a, var b])
        {
            return axes.Length < 2 ? (given ?? (axes is [{ Role: "z" } up] ? up.Length : 1), false)
                : given is { } rows && !columnMajor ? (rows, false)
                : throw new InputException(
                    $"The elements lie along {axes.Length} axes, and --spacing gives a line or a plane. Use --position.");
        }

        var (first, second) = IsTurned ? (b, a) : (a, b);
        if (given is null && first.Role == Roles.Element && second.Role != Roles.Element)
        {
            throw new InputException($"The {first.Length} elements at each {second.Role} could be rows, or could continue a line. "
                + $"Add --rows {first.Length} or --rows 1, or give their positions with --position.");
        }

        return (given ?? first.Length) == first.Length ? (first.Length, IsTurned)
            : given == second.Length && first.Role != "z" ? (second.Length, !IsTurned)
            : !columnMajor && first.Role != "z" ? (given!.Value, false)
            : throw new InputException(
                $"--rows {given} does not suit elements that form a grid of {first.Length} rows of {second.Length}.");
    }

    /// <summary>Whether a plain list of positions runs along the first axis fastest. Its own rows show that, unless it is square.</summary>
    public bool IsTurnedIn(StatedPositions list)
    {
        if (axes is not [var a, var b])
        {
            return false;
        }

        Point3[] steps = [.. list.Points.Zip(list.Points.Skip(1), (from, to) => (to - from).Unit())];
        bool HasRowsOf(int length) => steps.Index().All(step => ((step.Index + 1) % length) switch
        {
            1 => Math.Abs(step.Item.Dot(steps[0])) > 0.9,
            var place => step.Item.Dot(steps[step.Index - 1]) > 0.9 == (place > 0),
        });
        static double Along(GridAxis axis, Point3 step) =>
            Math.Abs(axis.Role switch { "x" => step.X, "y" => step.Y, "z" => step.Z, _ => 0 });
        bool Runs(GridAxis fast, GridAxis slow) => Along(fast, steps[0]) > 0.9 && Along(slow, steps[fast.Length - 1]) > 0;
        return HasRowsOf(a.Length) != HasRowsOf(b.Length) ? HasRowsOf(a.Length)
            : Runs(a, b) != Runs(b, a) ? Runs(a, b)
            : !IsTurned || b.Role == "z" ? IsTurned
            : throw new InputException($"{list.Origin} could list the {a.Length} by {b.Length} elements along the one axis first, or along "
                + "the other. Say which way each runs: --axes z,y,frequency or --axes y,z,frequency, or {z} and {y} in --pattern.");
    }

    private static int Rank(GridAxis axis) => axis.Role switch { "x" => 0, "y" => 1, "z" => 3, _ => 2 };
}
