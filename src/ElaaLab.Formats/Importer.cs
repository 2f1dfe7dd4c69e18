namespace ElaaLab.Formats;

/// <summary>Turns other people's files into a recording. It infers what is certain, and refuses what is in doubt.</summary>
public static class Importer
{
    /// <summary>Makes a recording of HDF5, MATLAB, Touchstone or CSV files, given as files, folders or wildcards.</summary>
    /// <exception cref="InputException">A source is damaged or in doubt, or the destination exists.</exception>
    /// <exception cref="IOException">The recording could not be written.</exception>
    public static ImportResult Import(
        IReadOnlyList<string> sources, string destination, ImportOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        OutputFile.RefuseToOverwrite(destination, options.Overwrite);
        try
        {
            var log = new ImportLog();
            var files = new SourceFiles(sources, options, destination, log);
            OutputFile.RefuseToReplaceInput(destination, files.All);
            using var plan = ImportPlan.Make(files, options, log, cancellation);
            int points = plan.Grid.Rising.Length;
            using var store = new SampleStore((long)plan.Snapshots * plan.Elements * points, destination);
            plan.Copy(store.Write);

            void Fetch(int snapshot, int element, Span<Complex> sweep) =>
                store.Read((((long)snapshot * plan.Elements) + element) * points, sweep);
            var sweeps = new ImportedSweeps(Fetch, plan.Grid, options);
            sweeps.Survey(plan.Snapshots, plan.Elements, log, cancellation);
            RecordingHeader header = Describe(plan, options, files.Hashes(cancellation), log);
            Recording.Save(destination, new RecordingContent(header, sweeps.Read), overwrite: true, cancellation);
            return new(header, [.. log.Notes]);
        }
        catch (DoubtException doubt)
        {
            throw new InputException(doubt.Message, doubt);
        }
    }

    private static RecordingHeader Describe(ImportPlan plan, ImportOptions options, string hashes, ImportLog log)
    {
        ArrayGeometry geometry = plan.Geometry;
        RecordingHeader source = plan.SourceHeader ?? new(geometry, [], 0);
        if (options.Conjugate)
        {
            log.Note("Conjugated", "every sample, so that a delay is exp(-j 2 pi f d / c)");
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
            Frequencies = plan.Grid.Rising,
            Snapshots = plan.Snapshots,
            AbsoluteDelays = options.AbsoluteDelays || source.AbsoluteDelays,
            Parameters = [],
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
