using System.Text.Json.Nodes;
using ElaaLab.Emulators.Analysers;
using ElaaLab.Files;
using ElaaLab.Plugins;

namespace ElaaLab.Emulators.Rehearsing;

/// <summary>Records a whole scan as an SDR's own software would: one SigMF file of 16-bit samples, with a segment for each sweep.</summary>
internal static class CaptureFiles
{
    public const string Name = "captures";

    /// <summary>Leaves room for a scene whose paths add up to eight times a unit path.</summary>
    private const double CountsPerVolt = short.MaxValue / (8 * Generator.Level);

    public static void Record(Lab lab, Generator generator, YamlMap receiver, Bench bench, string folder)
    {
        int antenna = receiver.Get<int>("channel") ?? 1, reference = receiver.Get<int>("reference_channel") ?? 0;
        int channels = Math.Max(antenna, reference);
        bool triggered = Names.Same(receiver.Text("trigger"), "external");
        var segments = new JsonArray();
        OutputFile.Write(Path.Join(folder, Name + ".sigmf-data"), path =>
        {
            using var data = new BinaryWriter(File.Create(path));
            for (long sweep = 0; sweep < (long)bench.Points.Count * bench.Array.Count * bench.Snapshots; sweep++)
            {
                ArrayElement element = bench.Array[(int)(sweep / bench.Snapshots % bench.Array.Count)];
                lab.Antenna = () => element;
                var capture = generator.Capture(generator.Carrier, generator.Period, triggered);
                segments.Add(new JsonObject { ["core:sample_start"] = sweep * generator.Period, ["core:frequency"] = generator.Carrier });
                for (int sample = 0; sample < generator.Period * channels; sample++)
                {
                    int n = sample / channels, channel = (sample % channels) + 1;
                    Complex volts = channel == antenna ? capture.Antenna[n] : channel == reference ? capture.Reference[n] : 0;
                    Complex counts = CountsPerVolt * volts;
                    data.Write(short.CreateSaturating(Math.Round(counts.Real)));
                    data.Write(short.CreateSaturating(Math.Round(counts.Imaginary)));
                }
            }
        });

        var global = new JsonObject
        {
            ["core:datatype"] = "ci16_le",
            ["core:version"] = "1.2.0",
            ["core:sample_rate"] = generator.SampleRate,
            ["core:num_channels"] = channels,
        };
        var meta = new JsonObject { ["global"] = global, ["captures"] = segments, ["annotations"] = new JsonArray() };
        OutputFile.WriteText(Path.Join(folder, Name + ".sigmf-meta"), meta.ToJsonString());
    }
}
