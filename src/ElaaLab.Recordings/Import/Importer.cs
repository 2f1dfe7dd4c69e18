using System.Numerics;
using ElaaLab.Files;

namespace ElaaLab.Recordings.Import;

/// <summary>What an import made, and what it inferred on the way.</summary>
internal sealed record ImportResult(RecordingHeader Header, IReadOnlyList<string> Notes);

/// <summary>Turns other people's files into a recording. It infers what is certain, and refuses what is in doubt.</summary>
internal static class Importer
{
    /// <summary>Imports files, folders or wildcards. It replaces <paramref name="destination"/>, unless that is a source.</summary>
    public static ImportResult Import(
        IReadOnlyList<string> arguments, string destination, ImportOptions options, CancellationToken cancellation)
    {
        try
        {
            var log = new ImportLog();
            var sources = new SourceFiles(arguments, options, destination, log);
            OutputFile.RefuseToReplaceInput(destination, sources.All);
            using var plan = ImportPlan.Make(sources, options, log, cancellation);
            int points = plan.Grid.Rising.Length;
            using var store = new SampleStore((long)plan.Snapshots * plan.Elements * points, destination);
            plan.Copy(store.Write);

            void Fetch(int snapshot, int element, Span<Complex> sweep) =>
                store.Read((((long)snapshot * plan.Elements) + element) * points, sweep);
            var sweeps = new ImportedSweeps(Fetch, plan.Grid, options);
            sweeps.Survey(plan.Snapshots, plan.Elements, log, cancellation);
            RecordingHeader header = Describe(plan, options, sources.Hashes(cancellation), log);
            RecordingWriter.Write(destination, new(header, sweeps.Read), cancellation);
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
            ["software"] = RecordingFormat.Software,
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
