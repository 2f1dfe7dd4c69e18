using System.Numerics;
using ElaaLab.Calibration;
using ElaaLab.Cli.Commands.Calibration;
using ElaaLab.Formats;

namespace ElaaLab.Cli.Commands;

internal static class InfoCommand
{
    private const int MostEvents = 10;

    public static Command Create()
    {
        var files = Flag.Files("file", "Recordings, journals or foreign HDF5 files.");
        var json = Flag.Json();
        var command = new Command("info", "Describe a recording, a journal, a calibration or another tool's HDF5 file.") { files, json };
        command.SetBlockingAction((parsed, cancellation) =>
            EachFile.Run(parsed.GetRequiredValue(files), path => Describe(path, parsed.GetValue(json), cancellation), cancellation));
        return command;
    }

    private static void Describe(string path, bool json, CancellationToken cancellation)
    {
        if (RfCalibration.IsCalibration(path))
        {
            ShowCalibrationCommand.Print(path, json);
            return;
        }

        string? kind = Journal.IsJournal(path) ? "journal" : Recording.IsRecording(path) ? "recording" : null;
        if (kind is null)
        {
            DescribeForeign(path, json);
            return;
        }

        using var data = MeasuredData.Open(path);
        RecordingHeader header = data.Content.Header;
        long measured = CountMeasured(data.Content, cancellation), total = (long)header.Snapshots * header.Geometry.Count;
        if (json)
        {
            JsonOutput.Print(new
            {
                Path = path,
                Kind = kind,
                header.Name,
                header.Notes,
                header.Metadata,
                header.Snapshots,
                Elements = header.Geometry.Count,
                Frequencies = header.Frequencies.Count,
                StartHz = header.Frequencies[0],
                StopHz = header.Frequencies[^1],
                SpacingM = header.Geometry.Neighbours.Spacing,
                ApertureM = header.Geometry.Aperture,
                Sweeps = total,
                SweepsMeasured = measured,
                header.AbsoluteDelays,
                Simulated = header.Truth.Count > 0,
                header.Parameters,
                header.Devices,
                header.Provenance,
                header.Warnings,
                WarningDetails = header.WarningDetails.Select(warning => new
                {
                    warning.Code,
                    warning.Text,
                    Elements = warning.Elements.Count > 0 ? string.Join(", ", warning.Elements) : null,
                    Time = warning.Time?.UtcDateTime,
                }),
                header.Events,
            });
            return;
        }

        Messages.Table("", [[kind, path], .. Rows(header, $"{measured} of {total}")]);
    }

    private static void DescribeForeign(string path, bool json)
    {
        var file = ForeignFile.Describe(path);
        if (json)
        {
            JsonOutput.Print(file);
        }
        else
        {
            Console.WriteLine(file);
        }
    }

    private static IEnumerable<string[]> Rows(RecordingHeader header, string sweeps) =>
    [
        .. header.Name is null ? [] : new[] { new[] { "name", header.Name } },
        .. Lines("notes", header.Notes),
        .. header.Metadata.SelectMany(item => Lines("metadata", $"{item.Key}: {item.Value}")),
        ["array", CampaignText.Array(header.Geometry)],
        ["band", CampaignText.Band(header.Frequencies)],
        ["sweeps", $"{sweeps} ({Wording.Count(header.Snapshots, "snapshot")} of each element)"],
        ["delays", header.AbsoluteDelays ? "absolute" : "relative: cable delay may be included"],
        .. header.Devices.Select(device => new[] { device.Key, device.Value.Identity }),
        .. header.Provenance.Where(item => !item.Value.Trim().Contains('\n'))
            .Select(item => new[] { item.Key.Replace('_', ' '), item.Value.Trim() }),
        .. header.Warnings.Select(warning => new[] { "warning", warning }),
        .. header.Events.Take(MostEvents).Select(happening => new[] { "event", happening }),
        .. header.Events.Skip(MostEvents).Take(1).Select(_ =>
            new[] { "event", $"and {header.Events.Count - MostEvents} more, which --json lists" }),
    ];

    private static IEnumerable<string[]> Lines(string label, string? text) =>
        (text?.TrimEnd().ReplaceLineEndings("\n").Split('\n') ?? []).Select((line, index) => new[] { index == 0 ? label : "", line });

    private static long CountMeasured(RecordingContent content, CancellationToken cancellation)
    {
        var sweep = new Complex[content.Header.Frequencies.Count];
        long measured = 0;
        for (int snapshot = 0; snapshot < content.Header.Snapshots; snapshot++)
        {
            for (int element = 0; element < content.Header.Geometry.Count; element++)
            {
                cancellation.ThrowIfCancellationRequested();
                content.Channel(snapshot, element, sweep);
                measured += sweep.Any(Complex.IsFinite) ? 1 : 0;
            }
        }

        return measured;
    }
}
