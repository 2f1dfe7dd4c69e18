namespace ElaaLab.Live.Tests;

internal static class CampaignText
{
    /// <summary>
    /// A small simulated scan of one path, blocked at 9-14. Unless <paramref name="rest"/> says otherwise, it has one point.
    /// </summary>
    public static string Scan(string rest = "estimate: off", string sweepTime = "0 ms", int snapshots = 1, string faults = "") => $$"""
        sweep: { start: 28 GHz, stop: 29 GHz, points: 32 }
        array: { shape: line, elements: 32, spacing: 5 mm }
        snapshots: {{snapshots}}
        receiver:
          plugin: simulated
          sweep_time: {{sweepTime}}
          faults: [{{faults}}]
          scene: { snr: 20 dB, user: { range: 1.5 m, angle: 20 deg, blocked: [9-14] } }
        selector: { plugin: simulated-switch }
        {{rest}}
        """;

    /// <summary>A scan that would take half an hour, so that a test never races its end.</summary>
    public static string Endless { get; } = Scan(sweepTime: "20 ms", snapshots: 3000);
}
