using ElaaLab.Formats;
using ElaaLab.Hdf5;

namespace ElaaLab.Priors;

/// <summary>Fits the Ising prior of blockage and its two variances by maximum likelihood. docs/priors.md gives the method.</summary>
public static class PriorFitter
{
    /// <summary>Fits to recordings, to mask files (CSV), or to both.</summary>
    /// <param name="files">The files, with wildcards if need be. A reference among them is passed over.</param>
    /// <param name="reference">The scene recorded without the obstacle. Without it, the recordings must be calibrated.</param>
    /// <param name="options">The form of the prior, and the masks' array.</param>
    /// <param name="cancellation">Stops the fit.</param>
    /// <exception cref="InputException">A file is bad, or the inputs hold nothing to fit, or do not suit each other.</exception>
    public static PriorFit Fit(
        IEnumerable<string> files, string? reference = null, PriorFitOptions? options = null, CancellationToken cancellation = default) =>
        Fit(files, reference is null ? [] : [reference], options, cancellation);

    /// <summary>Fits to files, with no reference, one for all recordings, or one for each in their order.</summary>
    /// <exception cref="InputException">A file is bad, or the inputs hold nothing to fit, or do not suit each other.</exception>
    public static PriorFit Fit(
        IEnumerable<string> files, IEnumerable<string> references, PriorFitOptions? options = null,
        CancellationToken cancellation = default)
    {
        // A wildcard for the obstructed recordings usually catches the clear ones too.
        IReadOnlyList<string> clear = Wildcards.Expand(references);
        var isRecording = Wildcards.Expand(files).ExceptBy(clear.Select(Path.GetFullPath), Path.GetFullPath).ToLookup(Hdf5File.IsHdf5);
        UnlabelledRecording[] Open(IEnumerable<string> paths) => [.. paths.Select(path => UnlabelledRecording.Open(path, options?.Paths))];
        return Fit(isRecording[false].Select(ReadMasks), Open(isRecording[true]), Open(clear), options ?? new(), cancellation);
    }

    /// <summary>Fits to channels. Without a reference, which is the scene without the obstacle, they must be calibrated.</summary>
    /// <exception cref="InputException">The channels hold nothing to fit, or do not suit each other.</exception>
    public static PriorFit Fit(
        IEnumerable<ChannelData> channels, ChannelData? reference = null, PriorFitOptions? options = null,
        CancellationToken cancellation = default) =>
        Fit(channels, reference is null ? [] : [reference], options, cancellation);

    /// <summary>Fits to channels, with no reference, one for all, or one for each in their order.</summary>
    /// <exception cref="InputException">The channels hold nothing to fit, or do not suit each other.</exception>
    public static PriorFit Fit(
        IEnumerable<ChannelData> channels, IEnumerable<ChannelData> references, PriorFitOptions? options = null,
        CancellationToken cancellation = default)
    {
        UnlabelledRecording[] Named(IEnumerable<ChannelData> all, string noun) =>
            [.. all.Select((channel, i) => new UnlabelledRecording($"{noun} {i + 1}", () => channel, channel.Geometry, options?.Paths))];
        return Fit([], Named(channels, "channel"), Named(references, "reference"), options ?? new(), cancellation);
    }

    /// <summary>Fits to masks, which hold a value for each element: true if it sees the path, and null if that is not known.</summary>
    /// <param name="masks">A mask for each scene.</param>
    /// <param name="scattered">Masks of scattered paths. The others are then of the line of sight.</param>
    /// <param name="options">The form of the prior, and the masks' array.</param>
    /// <param name="cancellation">Stops the fit.</param>
    /// <exception cref="InputException">The masks hold nothing to fit, or do not suit the array.</exception>
    public static PriorFit FitMasks(
        IEnumerable<bool?[]> masks, IEnumerable<bool?[]>? scattered = null, PriorFitOptions? options = null,
        CancellationToken cancellation = default)
    {
        MaskSet[] sets = [new("masks", [.. masks]), new("scattered", [.. scattered ?? []]) { LineOfSight = false }];
        return Fit(sets.Where(set => set.Masks.Count > 0), [], [], options ?? new(), cancellation);
    }

    private static MaskSet ReadMasks(string path) => new(path, MaskTable.Read(path));

    private static PriorFit Fit(
        IEnumerable<MaskSet> masks, UnlabelledRecording[] recordings, UnlabelledRecording[] clear, PriorFitOptions options,
        CancellationToken cancellation)
    {
        if (clear.Length > 0 && (recordings.Length == 0 || (clear.Length != 1 && clear.Length != recordings.Length)))
        {
            throw new InputException(
                $"--reference names {clear.Length} clear recordings for {recordings.Length} with an obstacle. "
                + "Give one for all of them, or one for each.");
        }

        options.MaskLayout.Check();
        MaskSet[] sets =
            [.. masks, .. Wildcards.Expand(options.ScatteredMaskFiles).Select(path => ReadMasks(path) with { LineOfSight = false })];
        if (options.Track)
        {
            return sets.Length + clear.Length == 0
                ? WalkIntervals.Widened(new FitProcedure(options, cancellation).Fit([.. recordings.Select(walk => new TrackedWalk(walk))]))
                : throw new InputException("--track fits to walks alone. Leave out the masks and the reference, or fit them separately.");
        }

        bool perPath = options.PerPath || sets.Any(set => !set.LineOfSight);
        ClearScene[] scenes = [.. clear.Select(recording => new ClearScene(recording, perPath, cancellation))];
        IEnumerable<IPatternSource> measured =
            clear.Length == 0 ? recordings : recordings.Select((recording, i) => new RecordingPair(recording, scenes[i % clear.Length]));
        return new FitProcedure(options with { PerPath = perPath }, cancellation)
            .Fit([.. sets.Select(set => set with { Layout = options.MaskLayout }), .. measured]);
    }
}
