using System.Numerics;
using ElaaLab.Campaigns;
using static ElaaLab.Plugins.Tests.Rig;

namespace ElaaLab.Plugins.Tests.Sdr;

/// <summary>The forms that the SigMF specification allows, and the ways that recorders lose samples, as NumPy writes them.</summary>
public class SigmfFormTests
{
    /// <summary>Snapshot n has a gain of 0.1 n and a delay of two samples. The reference is the second channel.</summary>
    private const string Recorder = """
        import json, os, sys, tarfile, numpy as np
        os.chdir(sys.argv[1])
        meta, pilot = json.load(open("pilot.sigmf-meta")), np.tile(np.fromfile("pilot.sigmf-data", "<c8"), 4)
        def take(n, count=320, offset=0.03):
            turn = np.exp(1j * offset * np.arange(count))
            return (np.stack([0.1 * n * np.roll(pilot, 2), pilot], 1)[:count] * turn[:, None]).astype("<c8")
        def write(name, parts, header=0, trailer=0, offset=0, index=None, dataset=None):
            captures, start = [], offset
            with open(dataset or name + ".sigmf-data", "wb") as data:
                for i, part in enumerate(parts):
                    data.write(b"\xff" * header + part.tobytes())
                    captures.append(meta["captures"][0] | {"core:sample_start": start, "core:header_bytes": header}
                                    | ({"core:global_index": index[i]} if index else {}))
                    start += len(part)
                data.write(b"\xff" * trailer)
            extra = {"core:sha512": None, "core:num_channels": parts[0].ndim, "core:trailing_bytes": trailer, "core:offset": offset}
            extra |= {"core:dataset": dataset} if dataset else {}
            json.dump(meta | {"global": meta["global"] | extra, "captures": captures}, open(name + ".sigmf-meta", "w"))
        def collect(name, streams):
            json.dump({"collection": {"core:version": "1.2.0", "core:streams": streams}}, open(name + ".sigmf-collection", "w"))
        def without(x, at, lost): return np.concatenate([x[:at], x[at + lost:]])

        one, two = take(1), take(2)
        write("framed", [one, two], header=13, trailer=4099, offset=5000, dataset="framed.bin")
        for c in 0, 1: write(f"rx{c}", [one[:, c], two[:, c]])
        collect("objects", [{"name": f"rx{c}", "hash": ""} for c in (0, 1)])
        collect("pairs", [[f"rx{c}", ""] for c in (0, 1)])
        write("both", [one, two])
        with tarfile.open("packed.sigmf", "w") as tar:
            for kind in "data", "meta": tar.add(f"both.sigmf-{kind}", f"both/both.sigmf-{kind}")
        with tarfile.open("bundle.sigmf", "w") as tar:
            tar.add("objects.sigmf-collection")
            for c in 0, 1:
                for kind in "data", "meta": tar.add(f"rx{c}.sigmf-{kind}", f"rx{c}/rx{c}.sigmf-{kind}")
        open("cut.sigmf", "wb").write(open("packed.sigmf", "rb").read()[:4000])
        for n, x in (1, one), (2, two):
            write(f"packets{n}", np.split(x, 8), header=16)
            write(f"late{n}-1", [x[5:, 0]], index=[2**63 + 5])
            write(f"late{n}-2", [x[:, 1]], index=[2**63])
            write(f"onesided{n}-1", [without(x[:, 0], 170, 5)])
            write(f"onesided{n}-2", [x[:, 1]])

        write("marked", [one[:150], one[157:], two], index=[0, 157, 320])
        write("unmarked", [without(one, 150, 7), two])
        write("paused", [one[:150], one[157:], two], index=[0, 157, 90000])
        write("short", [one[:150], one[157:]], index=[0, 157])
        one, two = take(1, offset=0)[:, 0], take(2, offset=0)[:, 0]
        write("timed", [one[:20], one[27:], two], index=[0, 27, 320])
        write("untimed", [without(one, 40, 7), two])
        write("zeroed", [np.where(abs(np.arange(320) - 120) < 9, 0, one).astype("<c8"), two])
        """;

    private const string Reference = "reference_channel: 2", Locked = "shared_clock: true, trigger: external";

    [SkippableFact]
    public async Task Each_form_gives_the_channel_and_each_loss_is_named()
    {
        using var folder = new TempFolder();
        CampaignPlan Load(string replay, string keys) => Check(
            folder, $"{{ plugin: sdr, save_pilot: pilot, replay: '{replay}', {keys} }}", null, "{ elements: 1, spacing: 1 m }");
        Assert.True(Load("none", Reference).Receiver.Plan.Replays);
        await Outside.PythonAsync("numpy", Recorder, folder.Path);
        (string Replay, string Keys, string Outcome)[] cases =
        [
            ("framed", Reference, "^right$"),
            ("rx{channel-1}", Reference, "^right$"),
            ("objects.sigmf-collection", Reference, "^right$"),
            ("pairs", Reference, "^right$"),
            ("packed.sigmf", Reference, "^right$"),
            ("bundle", Reference, "^right$"),
            ("packets*", Reference, "^right$"),
            ("late{snapshot}-{channel}", Reference, "^right$"),
            ("onesided{snapshot}-{channel}", Reference, "^right .*snapshot 2 is broken near sample 1[67]"),
            ("marked", Reference, "^right .*snapshot 1 is broken near sample 150"),
            ("unmarked", Reference, "^right .*snapshot 1 is broken near sample 1[45]"),
            ("paused", Reference, "^right .*jumps between whole captures.*broken near sample 150"),
            ("timed", Locked, "^right .*broken near sample 20"),
            ("zeroed", Locked, "^right .*broken"),
            ("untimed", Locked, "^wrong .*delay and phase are wrong"),
            ("short", Reference, "^refused .*1 captures, but the campaign needs 2.*dropped samples"),
            ("cut.sigmf", Reference, "^refused .*not a whole"),
            ("rx0", Reference, "^refused .*no channel 2.*sigmf-collection"),
        ];
        var outcomes = new List<(string Replay, string Expected, string Actual)>();
        foreach (var (replay, keys, expected) in cases)
        {
            outcomes.Add((replay, expected, await ReplayAsync(Load(replay, keys))));
        }

        Assert.All(outcomes, outcome => Assert.Matches(outcome.Expected, outcome.Actual));
    }

    [Fact]
    public void An_analyser_is_no_replay()
    {
        using var folder = new TempFolder();
        Assert.False(Check(folder, "{ plugin: sdr, resource: 'TCPIP::sa.example::hislip0' }").Receiver.Plan.Replays);
    }

    private static async Task<string> ReplayAsync(CampaignPlan campaign)
    {
        try
        {
            List<string> warnings = [];
            await using IReceiver receiver =
                await campaign.Receiver.OpenAsync(new(campaign.Bench, new Person()) { Warn = warnings.Add }, Never);
            double error = 0;
            for (int n = 1; n <= 2; n++)
            {
                var sweep = await receiver.MeasureAsync(new(0, n - 1, campaign.Bench.Array[0]), Never);
                var expected =
                    receiver.Frequencies.Select(f => Complex.FromPolarCoordinates(0.1 * n, -Math.Tau * (f - 1.095e9) * 2 / 320e6));
                error = Math.Max(error, sweep.Traces[0].Zip(expected).Max(pair => (pair.First - pair.Second).Magnitude));
            }

            return string.Join(' ', [error < 1e-5 ? "right" : "wrong", .. receiver.Info.Warnings, .. warnings]);
        }
        catch (InputException refusal)
        {
            return $"refused {refusal.Message}";
        }
    }
}
