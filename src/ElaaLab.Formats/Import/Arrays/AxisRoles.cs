namespace ElaaLab.Formats.Import.Arrays;

/// <summary>What each axis of a source's array is, in the words of --axes: a role, or a slice such as 2of4.</summary>
internal sealed partial class AxisRoles
{
    public const string Snapshot = "snapshot", Element = "element", Frequency = "frequency", Parts = "parts";

    /// <summary>The role of an axis of length one that has no other.</summary>
    private const string Only = "1of1";

    private readonly ArrayFile file;
    private readonly SourceArray array;
    private readonly string?[] roles;

    /// <summary>Starts from --axes, or else from the names that the file gives its axes.</summary>
    public AxisRoles(ArrayFile file, SourceArray array, IReadOnlyList<string>? axes, ImportLog log)
    {
        (this.file, this.array) = (file, array);
        string?[] labelled = [.. array.Labels.Select(RoleOf)];
        roles = axes is null ? labelled : Parse(axes);
        if (roles.Zip(labelled).Any(axis => axis.Second is not null && axis.First != axis.Second && SliceOf(axis.First!) is null))
        {
            log.Warn(
                $"{file.Path} names the axes of {array.Path} {string.Join(',', file.Listed(array.Labels))}, "
                    + $"but they are read as --axes says: {this}.");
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

    private int[] ListedAxes => file.Listed([.. Enumerable.Range(0, array.Shape.Length)]);

    private int[] LongerAxes => [.. ListedAxes.Where(axis => array.Shape[axis] > 1)];

    private string MatlabOrder => file.IsReversedByMatlab ? $" {ArrayFile.MatlabOrder}" : "";

    /// <summary>The lengths of the axes that have a role, or might yet get it.</summary>
    public long[] LengthsFor(string role) =>
        roles.Contains(role) ? [Length(role)] : [.. With(null).Select(axis => array.Shape[axis]), 1];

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

    /// <summary>Tells the axes that are still open by their lengths, where that leaves no doubt.</summary>
    /// <param name="frequencies">How many frequencies there are, if known.</param>
    /// <param name="elements">How many elements there may be; empty if unknown.</param>
    public void Infer(long? frequencies, long[] elements)
    {
        int[] Open() => [.. With(null).Where(axis => array.Shape[axis] > 1)];
        int[] Fitting(string role, params long[] lengths) =>
            roles.Contains(role) ? [] : [.. Open().Where(axis => lengths.Contains(array.Shape[axis]))];
        void Assign(string role, int[] axes)
        {
            if (axes is [var axis])
            {
                roles[axis] = role;
            }
        }

        if (Open().Any(axis => new ColumnName(array.Labels[axis] ?? "").Has("delay", "delays", "tau", "tap", "taps")))
        {
            throw Misfit("has an axis of delay, and a recording is over frequency. Transform it first, or name its axes with --axes");
        }

        Assign(Frequency, Fitting(Frequency, frequencies ?? 0));
        Assign(Element, Fitting(Element, elements).Intersect(Fitting(Frequency, frequencies ?? 0)).Any() ? [] : Fitting(Element, elements));
        Assign(Frequency, frequencies is null && !roles.Contains(Frequency) ? Open() : []);
        if (frequencies > 1 && !roles.Contains(Frequency) && Fitting(Frequency, frequencies.Value) is [])
        {
            throw Misfit($"has no axis for its {frequencies} frequencies");
        }

        // One axis left over counts elements if nothing else does, and otherwise snapshots, unless the file has its own name for it.
        bool frequencyKnown = roles.Contains(Frequency) || frequencies == 1;
        string rest = roles.Contains(Element) || elements.Contains(1) ? Snapshot : Element;
        if (frequencyKnown && !roles.Contains(rest) && Open() is [var last] && (rest == Element || array.Labels[last] is null))
        {
            roles[last] = rest;
        }

        if (Open() is [_, ..] open)
        {
            throw Doubt(open, frequencies, elements);
        }

        foreach (int axis in With(null))
        {
            roles[axis] = Only;
        }
    }

    public override string ToString() => string.Join(',', file.Listed(roles).Select(role => role ?? "?"));

    private static string? RoleOf(string? label) => new ColumnName(label ?? "") switch
    {
        var name when name.Has("frequency", "frequencies", "freq", "freqs", "subcarrier", "subcarriers") || name.Words is ["f"] =>
            Frequency,
        var name when name.Has("tx") => null,
        var name when name.Has("element", "elements", "elem", "antenna", "antennas", "ant", "rx", "position", "pos") => Element,
        var name when name.Has("snapshot", "snapshots", "snap", "time", "repeat", "repetition", "rep") => Snapshot,
        var name when name.Has("parts", "part", "complex", "ri", "reim", "iq") || name.Words is ["re" or "real", "im" or "imag"] => Parts,
        _ => null,
    };

    /// <summary>The index, from 0, and the length of the axis that a word such as 2of4 gives; null for any other word.</summary>
    private static (long Index, long Length)? SliceOf(string word) => Slice().Match(word) is { Success: true, Groups: var numbers }
        ? (long.Parse(numbers[1].Value, CultureInfo.InvariantCulture) - 1, long.Parse(numbers[2].Value, CultureInfo.InvariantCulture))
        : null;

    [GeneratedRegex("^([1-9][0-9]{0,9})of([1-9][0-9]{0,9})$")]
    private static partial Regex Slice();

    private long Length(string role) => Boxes.Volume([.. With(role).Select(axis => array.Shape[axis])]);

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
            if (word is Snapshot or Element or Frequency or Parts || (SliceOf(word) is var (index, of) && of == length && index < length))
            {
                parsed[axis] = word;
            }
            else if (length > 1)
            {
                throw Misfit($"cannot have an axis '{word}'. Each is snapshot, element, frequency, parts, or a slice such as 1of{length}");
            }
        }

        return parsed;
    }

    /// <summary>A real array keeps its two parts along its last axis. For MATLAB, that is the one which h5py lists first.</summary>
    private void FindParts()
    {
        int last = file.IsReversedByMatlab ? LongerAxes.FirstOrDefault(-1) : LongerAxes.LastOrDefault(-1);
        if (last < 0 || roles[last] is not null || array.Shape[last] != 2)
        {
            throw Misfit("is real, and a channel is complex. Name the arrays of both parts, as in --dataset /re,/im, "
                + "or the axis that holds them, as in --axes element,parts,frequency");
        }

        roles[last] = Parts;
    }

    private InputException Misfit(string problem) =>
        new($"{file.Path}: {array.Path} {file.ShapeText(array.Shape)} {problem}.{MatlabOrder}");

    /// <summary>Guesses by the usual order and sizes: frequency last and longest, then elements, then snapshots.</summary>
    private DoubtException Doubt(int[] open, long? frequencies, long[] elements)
    {
        int[] listed = [.. ListedAxes.Where(open.Contains)];
        List<int> rest = [.. (file.IsReversedByMatlab ? listed : listed.Reverse()).OrderByDescending(axis => array.Shape[axis])];
        IEnumerable<string> lengths = listed.Select(axis => $"{array.Shape[axis]}{(array.Labels[axis] is { } label ? $" ({label})" : "")}");
        (string, long[])[] wanted = [(Frequency, frequencies is { } count ? [count] : []), (Element, elements), (Snapshot, [])];
        foreach (var (role, known) in wanted)
        {
            int found = rest.FindIndex(axis => known.Length == 0 || known.Contains(array.Shape[axis]));
            if (found >= 0 && !roles.Contains(role))
            {
                roles[rest[found]] = role;
                rest.RemoveAt(found);
            }
        }

        Array.ForEach(With(null), axis => roles[axis] = $"1of{array.Shape[axis]}");
        string guess = ToString();
        string problem = $"has {(open.Length == 1 ? "an axis" : "axes")} of length {string.Join(" and ", lengths)} that nothing explains. "
            + $"Name each axis, as in --axes {guess} (a slice such as 1of{array.Shape[open[0]]} keeps one index)";
        return new(Misfit(problem).Message, "--axes", guess, assumed => assumed with { Axes = Lists.Split(guess) });
    }
}
