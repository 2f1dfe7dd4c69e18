using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ElaaLab.Plugins.Sdr.Sigmf;

/// <summary>Saves the pilot for a generator.</summary>
internal static class PilotFile
{
    /// <summary>Writes the pilot unless it is there already. Another file of that name is never replaced.</summary>
    public static void Save(Pilot pilot, string path)
    {
        string stem = SigmfFiles.Stem(path), meta = stem + SigmfFiles.Meta, data = stem + SigmfFiles.Data;
        if (File.Exists(meta) || File.Exists(data))
        {
            if (!File.Exists(meta) || !Holds(SigmfRecording.Open(meta), pilot))
            {
                throw new InputException(
                    $"{meta} exists, and is not this sweep's pilot. Delete it and its data file, or change 'save_pilot'; "
                    + "then load the new pilot into the generator.");
            }

            return;
        }

        using var samples = new MemoryStream();
        using var writer = new BinaryWriter(samples);
        foreach (Complex sample in pilot.Waveform())
        {
            writer.Write((float)sample.Real);
            writer.Write((float)sample.Imaginary);
        }

        byte[] bytes = samples.ToArray();
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(meta))!);
        File.WriteAllBytes(data, bytes);
        File.WriteAllText(meta, Describe(pilot, bytes).ToJsonString(new JsonSerializerOptions { WriteIndented = true }) + "\n");
    }

    private static bool Holds(SigmfRecording recording, Pilot pilot) =>
        recording is { Channels: 1, Segments: [var segment] }
        && (recording.SampleRate, segment.Frequency, segment.Length) == (pilot.SampleRate, pilot.Centre, pilot.Length)
        && new SigmfCapture(recording, 0, [segment]).Read(segment.Index).Zip(pilot.Waveform())
            .All(pair => (pair.First - pair.Second).Magnitude < 1e-6);

    private static JsonObject Describe(Pilot pilot, byte[] samples) => new()
    {
        ["global"] = new JsonObject
        {
            ["core:datatype"] = "cf32_le",
            ["core:version"] = "1.2.0",
            ["core:sample_rate"] = pilot.SampleRate,
            ["core:sha512"] = Convert.ToHexStringLower(SHA512.HashData(samples)),
            ["core:description"] = "ElaaLab OFDM pilot. Play it in a loop, or once for each capture, at this rate and frequency.",
            ["core:extensions"] = new JsonArray(new JsonObject { ["name"] = "elaalab", ["version"] = "1.0.0", ["optional"] = true }),
            ["elaalab:format"] = "elaalab-pilot",
            ["elaalab:format_version"] = 1,
            ["elaalab:fft_size"] = pilot.FftSize,
            ["elaalab:subcarriers"] = pilot.Points,
            ["elaalab:first_subcarrier_hz"] = pilot.Frequencies[0],
            ["elaalab:subcarrier_spacing_hz"] = pilot.Spacing,
        },
        ["captures"] = new JsonArray(new JsonObject { ["core:sample_start"] = 0, ["core:frequency"] = pilot.Centre }),
        ["annotations"] = new JsonArray(),
    };
}
