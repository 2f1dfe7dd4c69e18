using ElaaLab.Formats.Export;
using ElaaLab.Formats.Matlab;

namespace ElaaLab.Formats;

/// <summary>
/// Writes a recording's channel for other tools, with every digit, and so that an import gives it back without options.
/// </summary>
public static class Exporter
{
    /// <summary>Writes a table with a row for each sample.</summary>
    /// <exception cref="InputException">The file exists and must stay, or the recording is damaged.</exception>
    public static void ToCsv(Recording recording, string path, bool overwrite = false, CancellationToken cancellation = default)
    {
        CheckFile(path, overwrite, recording.Path);
        RecordingHeader header = recording.Header;
        CsvWriter.Write(path, csv =>
        {
            csv.Row("snapshot", "element", "x_m", "y_m", "z_m", "frequency_hz", "real", "imag");
            foreach (var (snapshot, element) in Sweeps(header, cancellation))
            {
                Point3 at = header.Geometry.Positions[element];
                foreach (var (frequency, sample) in header.Frequencies.Zip(recording.ReadSweep(snapshot, element)))
                {
                    csv.Row(snapshot + 1, element + 1, at.X, at.Y, at.Z, frequency, sample.Real, sample.Imaginary);
                }
            }
        });
    }

    /// <summary>Writes files of estimates in JSON as one table with a row for each path, and gives its number of rows.</summary>
    /// <exception cref="InputException">The table exists and must stay, or a file does not hold estimates.</exception>
    public static int EstimatesToCsv(IReadOnlyList<string> files, string path, bool overwrite = false)
    {
        CheckFile(path, overwrite, files);
        return EstimateTable.WritePaths(files, path);
    }

    /// <summary>Writes their statistics as one table, with a row for each array and each element, and gives its number of rows.</summary>
    /// <exception cref="InputException">The table exists and must stay, or a file does not hold estimates with statistics.</exception>
    public static int StatisticsToCsv(IReadOnlyList<string> files, string path, bool overwrite = false)
    {
        CheckFile(path, overwrite, files);
        return EstimateTable.WriteStatistics(files, path);
    }

    /// <summary>Writes the variables channel, frequency and position, in the shapes that the recording has.</summary>
    /// <exception cref="InputException">The file exists and must stay, or the recording is damaged or past 2 GB.</exception>
    public static void ToMat(Recording recording, string path, bool overwrite = false, CancellationToken cancellation = default)
    {
        CheckFile(path, overwrite, recording.Path);
        Hdf5Array channel = recording.StoredChannel;
        RecordingHeader header = recording.Header;
        IReadOnlyList<Point3> positions = header.Geometry.Positions;
        if ((double)header.Snapshots * positions.Count * header.Frequencies.Count > MatWriter.MaxComplexValues)
        {
            throw new InputException(
                $"The channel is past the 2 GB that a variable in {path} can hold. In MATLAB, read the recording itself with h5read.");
        }

        OutputFile.Write(path, temporary =>
        {
            using var stream = File.Create(temporary);
            var file = new MatWriter(stream);
            file.Complexes(
                "channel",
                [header.Snapshots, positions.Count, header.Frequencies.Count],
                sink => Boxes.Transpose(channel.Read, channel.Shape, channel.Grain, [2, 1, 0], [0, 0, 0], sink, cancellation));
            file.Text("channel" + MatFormat.AxesSuffix, "snapshot,element,frequency");
            file.Numbers("frequency", [header.Frequencies.Count, 1], [.. header.Frequencies]);
            file.Text("frequency" + MatFormat.UnitsSuffix, "Hz");
            file.Numbers(
                "position",
                [positions.Count, 3],
                [.. positions.Select(p => p.X), .. positions.Select(p => p.Y), .. positions.Select(p => p.Z)]);
            file.Text("position" + MatFormat.UnitsSuffix, "m");
            file.Text("position" + MatFormat.AxesSuffix, "element,xyz");
            file.Numbers("absolute_delays", [1, 1], [header.AbsoluteDelays ? 1 : 0]);
        });
    }

    /// <summary>Writes a folder with a two-port file for each sweep, whose S21 is the channel, and a table of positions.</summary>
    /// <exception cref="InputException">The folder holds files that must stay, or the recording is damaged.</exception>
    public static void ToTouchstone(Recording recording, string folder, bool overwrite = false, CancellationToken cancellation = default)
    {
        RecordingHeader header = recording.Header;
        static string Number(int index, int count) => (index + 1).ToString($"D{$"{count}".Length}", CultureInfo.InvariantCulture);
        string Prefix(int snapshot) => header.Snapshots > 1 ? $"snapshot{Number(snapshot, header.Snapshots)}_" : "";
        string NameOf((int Snapshot, int Element) sweep) =>
            $"{Prefix(sweep.Snapshot)}element{Number(sweep.Element, header.Geometry.Count)}.s2p";

        CheckFolder(folder, [.. Sweeps(header, cancellation).Select(NameOf), SourceFiles.PositionsName], overwrite);
        double[] frequencies = [.. header.Frequencies];
        foreach (var (snapshot, element) in Sweeps(header, cancellation))
        {
            var traces = new Dictionary<(int To, int From), Complex[]> { [(2, 1)] = recording.ReadSweep(snapshot, element) };
            new TouchstoneNetwork(frequencies, 2, traces)
            {
                Comments =
                [
                    $"{Software.NameAndVersion}: snapshot {snapshot + 1}, element {element + 1} at {header.Geometry.Positions[element]}",
                    "S21 is the channel, and is NaN where it was not measured. The zeros of S11, S12 and S22 are no measurement.",
                ],
            }.Save(Path.Join(folder, NameOf((snapshot, element))), overwrite);
        }

        PositionsFile.Write(Path.Join(folder, SourceFiles.PositionsName), header.Geometry);
    }

    private static void CheckFile(string path, bool overwrite, params IEnumerable<string> inputs)
    {
        OutputFile.RefuseToReplaceInput(path, inputs);
        OutputFile.RefuseToOverwrite(path, overwrite);
    }

    /// <summary>Files left from another export would pass for part of this one, and are not ours to delete.</summary>
    private static void CheckFolder(string folder, HashSet<string> names, bool overwrite)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new InputException(
                $"'{folder}' cannot be a folder, and Touchstone needs one, with a file for each sweep. Choose another name.");
        }

        foreach (string path in Directory.Exists(folder) ? Directory.EnumerateFiles(folder) : [])
        {
            if (names.Contains(Path.GetFileName(path)))
            {
                OutputFile.RefuseToOverwrite(path, overwrite);
            }
            else if (TouchstoneReader.HasTouchstoneName(path))
            {
                throw new InputException($"{path} would be mixed up with this export. Choose an empty folder.");
            }
        }
    }

    private static IEnumerable<(int Snapshot, int Element)> Sweeps(RecordingHeader header, CancellationToken cancellation) =>
        Enumerable.Range(0, header.Snapshots).SelectMany(_ => Enumerable.Range(0, header.Geometry.Count), (snapshot, element) =>
        {
            cancellation.ThrowIfCancellationRequested();
            return (snapshot, element);
        });
}
