namespace ElaaLab.Formats;

/// <summary>Turns other people's files into a recording. It infers what is certain, and refuses what is in doubt.</summary>
public static class Importer
{
    /// <summary>How many sources are shown at each end of the list.</summary>
    private const int SourcesShown = 3;

    /// <summary>Makes a recording of HDF5, MATLAB, NumPy, Touchstone, CITI or CSV files, given as files, folders or wildcards.</summary>
    /// <exception cref="InputException">A source is damaged or in doubt, or the destination exists.</exception>
    /// <exception cref="IOException">The recording could not be written.</exception>
    public static ImportResult Import(
        IReadOnlyList<string> sources, string destination, ImportOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        OutputFile.RefuseToOverwrite(destination, options.Overwrite || options.DryRun);
        try
        {
            var log = new ImportLog();
            var files = new SourceFiles(sources, options, destination, log);
            OutputFile.RefuseToReplaceInput(destination, files.All);
            using var plan = ImportPlan.Make(files, options, log, cancellation);
            using var store = new SampleStore(plan.Samples, options.DryRun ? Path.Join(Path.GetTempPath(), "dry run") : destination);
            plan.Copy(store.Write);

            // Reading may have led to further files.
            OutputFile.RefuseToReplaceInput(destination, files.All);
            SweepOrigin[] origins = [.. plan.Placement.Origins];
            var sweeps = new ImportedSweeps(store, plan, options);
            sweeps.Survey(log, cancellation);
            OrderCheck.Run(plan.Placement.Geometry, plan.Frequencies.Length, sweeps.Of(0), log);
            log.Note("Placed", Shown(origins, plan.Placement));
            RecordingHeader header = Describe(plan, options, files.Hashes(cancellation), log);
            var content = new RecordingContent(header, sweeps.Of(0))
            {
                Raw = [.. plan.Parameters.Select((_, parameter) => sweeps.Of(parameter))],
                Origins = origins,
            };
            if (!options.DryRun)
            {
                Recording.Save(destination, content, overwrite: true, cancellation);
            }

            return new(header, [.. log.Notes]);
        }
        catch (DoubtException doubt)
        {
            throw new InputException(doubt.Message, doubt);
        }
    }

    private static string Shown(SweepOrigin[] origins, Placement placement)
    {
        string Line(SweepOrigin origin) => $"\n  {origin.Source.ReplaceLineEndings(" ")} is element {origin.Element + 1}, at "
            + $"{placement.Geometry.Positions[origin.Element]}{(placement.Snapshots > 1 ? $", from snapshot {origin.Snapshot + 1}" : "")}";
        return Wording.Count(origins.Length, "source") + (origins.Length > (2 * SourcesShown) + 1
            ? string.Concat([.. origins[..SourcesShown].Select(Line), "\n  ...", .. origins[^SourcesShown..].Select(Line)])
            : string.Concat(origins.Select(Line)));
    }

    private static RecordingHeader Describe(ImportPlan plan, ImportOptions options, string hashes, ImportLog log)
    {
        ArrayGeometry geometry = plan.Placement.Geometry;
        RecordingHeader source = plan.SourceHeader ?? new(geometry, [], 0);
        if (options.Conjugate)
        {
            log.Note("Conjugated", "every sample, so that a delay is exp(-j 2 pi f d / c)");
        }

        if (plan.Parameters.Count > 0)
        {
            log.Note("Kept as raw sweeps", Wording.List(plan.Parameters));
        }

        if (source.Parameters.Count + source.Truth.Count > 0)
        {
            log.Note("Left behind", "the source's raw sweeps, times, calibration and truth");
        }

        var provenance = new Dictionary<string, string>(source.Provenance)
        {
            ["software"] = Software.NameAndVersion,
            ["sources"] = hashes,
            ["import"] = string.Join('\n', log.Notes),
        };
        return source with
        {
            Geometry = geometry,
            Frequencies = plan.Frequencies,
            Snapshots = plan.Placement.Snapshots,
            AbsoluteDelays = options.AbsoluteDelays || source.AbsoluteDelays,
            Parameters = plan.Parameters,
            Truth = [],
            Provenance = provenance,
            WarningDetails =
            [
                .. source.WarningDetails,
                .. log.Warnings.Except(source.Warnings)
                    .Select(text => new MeasurementWarning(WarningCodes.Import, text) { Time = DateTimeOffset.UtcNow }),
            ],
        };
    }
}
