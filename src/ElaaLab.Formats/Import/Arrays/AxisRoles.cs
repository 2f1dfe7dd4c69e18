namespace ElaaLab.Formats.Import.Arrays;

/// <summary>What each axis of a source's array is, in the words of --axes: a role, or a slice such as 2of4.</summary>
internal sealed partial class AxisRoles
{
    public const string Frequency = "frequency", Parts = "parts";

    private const string Snapshot = Roles.Snapshot, Element = Roles.Element, Delay = "delay", Time = "time";

    /// <summary>The role of an axis of length one that has no other.</summary>
    private const string Only = "1of1";

    private readonly ArrayFile file;
    private readonly SourceArray array;
    private readonly bool asMatlab, spaced;

    /// <summary>For each axis its role, and for one of elements, the coordinate that it runs along, if that is known.</summary>
    private readonly string?[] roles, letters;

    /// <summary>
    /// Starts from --axes, or else from the names that the file gives its axes. With <paramref name="asMatlab"/>, the axes of a
    /// MATLAB 7.3 file are in the order of size().
    /// </summary>
    public AxisRoles(ArrayFile file, SourceArray array, ImportOptions options, bool asMatlab, ImportLog log)
    {
        (this.file, this.array, this.asMatlab, spaced) = (file, array, asMatlab, options.Spacing is not null);
        string?[] labelled = [.. array.Labels.Select(RoleOf)], words = options.Axes is null ? labelled : Parse(options.Axes);
        IsImpulse = words.Contains(Delay) || (!words.Contains(Frequency) && FrequencyArrays.IsImpulse(file, array, options));
        string? Role(string? word) => word is Delay || (word is Time && IsImpulse && !words.Contains(Delay)) ? Frequency
            : word is Time ? Snapshot
            : Roles.Coordinates.Contains(word) ? Element
            : word;
        roles = [.. words.Select(Role)];
        letters = [.. words.Zip(labelled, (word, label) => Roles.CoordinateIn([word ?? "", word == Element ? label ?? "" : ""]))];
        if (roles.Zip(labelled).Any(axis => axis.Second is not null && axis.First != Role(axis.Second) && SliceOf(axis.First!) is null))
        {
            log.Warn(
                $"{file.Path} names the axes of {array.Path} {string.Join(',', file.Listed(array.Labels))}, "
                    + $"but they are read as --axes says: {this}.");
        }

        if (!IsImpulse && DelayTransform.NamesImpulse(new(array.Name)))
        {
            log.Warn($"{array.Path} in {file.Path} is named as an impulse response, but is read as a frequency response.");
        }

        if (array.IsReal && !roles.Contains(Parts))
        {
            FindParts();
        }

        if (With(Frequency).Length > 1 || With(Parts).Length > (array.IsReal ? 1 : 0) || With(Parts).Any(axis => array.Shape[axis] != 2))
        {
            throw Misfit(
                $"cannot have the axes {this}: at most one is frequency, and only a real array has one of parts, with a length of 2");
        }
    }

    /// <summary>Whether the axis that has the role of frequency is one of delay.</summary>
    public bool IsImpulse { get; }

    public bool IsColumnMajor => file.IsMatlab && (asMatlab || !file.IsReversedByMatlab);

    /// <summary>The axes of elements that are longer than one, as they are stored.</summary>
    public GridAxis[] Grid => [.. With(Element).Where(axis => array.Shape[axis] > 1)
        .Select(axis => new GridAxis((int)Math.Min(array.Shape[axis], int.MaxValue), letters[axis] ?? Element))];

    private int[] ListedAxes => [.. Enumerable.Range(0, array.Shape.Length).OrderBy(axis => IsColumnMajor ? -axis : axis)];

    private int[] LongerAxes => [.. ListedAxes.Where(axis => array.Shape[axis] > 1)];

    private int[] Open => [.. With(null).Where(axis => array.Shape[axis] > 1)];

    private string MatlabOrder => file.IsReversedByMatlab ? $" {ArrayFile.MatlabOrder}" : "";

    /// <summary>The lengths of the axes that have a role, or might yet get it.</summary>
    public long[] LengthsFor(string role) =>
        roles.Contains(role) ? [Length(role)] : [.. With(null).Select(axis => array.Shape[axis]), .. OpenPairs(role).Select(Volume), 1];

    public int[] With(string? role) => [.. Enumerable.Range(0, roles.Length).Where(axis => roles[axis] == role)];

    /// <summary>The size of the channel, which must be within the limits, and agree with the list of frequencies if there is one.</summary>
    public (int Snapshots, int Elements, int Frequencies) Lengths(SourceArray? frequencies)
    {
        var (snapshots, elements, points) = (Length(Snapshot), Length(Element), Length(Frequency));
        string size = $"has {Wording.Count(elements, "element")} and {Wording.Count(points, "frequency")} with --axes {this}";
        if (frequencies is not null && Boxes.Volume(frequencies.Shape) != points)
        {
            throw Misfit($"{size}, but {frequencies.Path} has {Boxes.Volume(frequencies.Shape)}. Check the axes");
        }

        return snapshots <= int.MaxValue && elements <= ArrayGeometry.MaxElements && points <= FrequencyGrid.MaxPoints
            ? ((int)snapshots, (int)elements, (int)points)
            : throw Misfit($"{size}, but the limits are {ArrayGeometry.MaxElements} and {FrequencyGrid.MaxPoints}. Check the axes");
    }

    /// <summary>Hands over the samples of a channel that has these axes. Where several have one role, the last varies fastest.</summary>
    public void Copy(SourceArray channel, long[] grain, SampleSink sink, CancellationToken cancellation)
    {
        long[] slice = [.. roles.Select(role => SliceOf(role!)?.Index ?? 0)];
        int[] order = [.. With(Snapshot), .. With(Element), .. With(Frequency)];
        Boxes.Transpose(channel.Read!, channel.Shape, grain, order, slice, sink, cancellation);
    }

    /// <summary>Where an element is in the array, as its user would index it.</summary>
    public string Locate(int element)
    {
        string Index(int axis) => roles[axis] == Element
            ? $"{(element / Volume([.. With(Element).Where(other => other > axis)]) % array.Shape[axis]) + (file.IsMatlab ? 1 : 0)}"
            : SliceOf(roles[axis]!) is var (index, _) ? $"{index + (file.IsMatlab ? 1 : 0)}" : ":";
        IEnumerable<string> indices = Enumerable.Range(0, roles.Length).Select(Index);
        return file.IsMatlab ? $"{array.Path}({Lists.Join(indices.Reverse())})" : $"{array.Path}[{Lists.Join(indices)}]";
    }

    public override string ToString() => Reading([], []);

    private static string? RoleOf(string? label) => new ColumnName(label ?? "") switch
    {
        var name when name.Has("frequency", "frequencies", "freq", "freqs", "subcarrier", "subcarriers") || name.Words is ["f"] =>
            Frequency,
        var name when DelayTransform.NamesDelay(name) => Delay,
        var name when name.Has("tx") => null,
        var name when Roles.CoordinateNamed(name) is { } coordinate => coordinate,
        var name when name.Words.Any(word => Roles.Of(word) == Element) => Element,
        var name when name.Words.Any(word => Roles.Of(word) == Snapshot) => Snapshot,
        var name when DelayTransform.NamesTime(name) => Time,
        var name when name.Has("parts", "part", "complex", "ri", "reim", "iq") || PartName.Listed(label) is not null => Parts,
        _ => null,
    };

    /// <summary>The index, from 0, and the length of the axis that a word such as 2of4 gives; null for any other word.</summary>
    private static (long Index, long Length)? SliceOf(string word) => Slice().Match(word) is { Success: true, Groups: var numbers }
        ? (long.Parse(numbers[1].Value, CultureInfo.InvariantCulture) - 1, long.Parse(numbers[2].Value, CultureInfo.InvariantCulture))
        : null;

    [GeneratedRegex("^([1-9][0-9]{0,9})of([1-9][0-9]{0,9})$")]
    private static partial Regex Slice();

    private long Length(string role) => Volume(With(role));

    private long Volume(int[] axes) => Boxes.Volume([.. axes.Select(axis => array.Shape[axis])]);

    /// <summary>
    /// The value of --axes, with other words for some of the axes. MATLAB 7.3 is written in h5py's order, which is tried first.
    /// </summary>
    private string Reading(int[] axes, string[] words) => Lists.Join(file.Listed([.. roles.Select((role, axis) =>
        words.ElementAtOrDefault(Array.IndexOf(axes, axis)) ?? role switch
        {
            Element when With(Element).Length > 1 || axes.Length > 0 => letters[axis] ?? role,
            Frequency when IsImpulse => Delay,
            _ => role ?? (array.Shape[axis] == 1 ? Only : "?"),
        })]));

    /// <summary>The list may leave out the axes of length one, and a last axis that holds the two parts.</summary>
    private string?[] Parse(IReadOnlyList<string> axes)
    {
        string[] words = [.. axes.Select(word => RoleOf(word) ?? word.ToLowerInvariant())];
        int[] all = ListedAxes, longer = LongerAxes;
        int[][] choices = array.IsReal && !words.Contains(Parts) && longer is [.., var end] && array.Shape[end] == 2
            ? [[.. all.Except([end])], longer[..^1]]
            : [all, longer];
        string hint = array.IsReal ? ". It is real, so one axis must be named parts" : "";
        int[] named = choices.FirstOrDefault(choice => choice.Length == words.Length)
            ?? throw Misfit($"has {all.Length} axes, but --axes names {words.Length}{hint}");
        string?[] parsed = [.. array.Shape.Select(length => length == 1 ? Only : Parts)];
        foreach (var (axis, word) in named.Zip(words))
        {
            long length = array.Shape[axis];
            if (RoleOf(word) is not null || (SliceOf(word) is var (index, of) && of == length && index < length))
            {
                parsed[axis] = word;
            }
            else if (length > 1)
            {
                throw Misfit($"cannot have an axis '{word}'. "
                    + $"Each is snapshot, element, x, y, z, frequency, delay, parts, or a slice such as 1of{length}");
            }
        }

        return parsed;
    }

    /// <summary>A real array keeps its two parts along its last axis. For MATLAB, that is the one which h5py lists first.</summary>
    private void FindParts()
    {
        int last = file.IsMatlab == IsColumnMajor ? LongerAxes.LastOrDefault(-1) : LongerAxes.FirstOrDefault(-1);
        if (last < 0 || roles[last] is not null || array.Shape[last] != 2)
        {
            throw Misfit("is real, and a channel is complex. Name the arrays of both parts, as in --dataset /re,/im, "
                + "or the axis that holds them, as in --axes element,parts,frequency"
                + (IsImpulse ? $". {DelayTransform.RealRemedy}" : ""));
        }

        roles[last] = Parts;
    }

    private InputException Misfit(string problem) =>
        new($"{file.Path}: {array.Path} {file.ShapeText(array.Shape)} {problem}.{MatlabOrder}");
}
