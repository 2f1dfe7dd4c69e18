using System.Globalization;
using ElaaLab.Emulators.Links;
using static System.FormattableString;

namespace ElaaLab.Emulators.Stages;

/// <summary>A chain of Zaber devices, with checksums and alerts turned on. They power up without a reference, and do not move until homed.</summary>
/// <param name="lab">The bench.</param>
/// <param name="carriages">Its axes by device and number, in microsteps.</param>
internal sealed class ZaberChain(Lab lab, IReadOnlyDictionary<(int Device, int Axis), Carriage> carriages) : IStreamDevice
{
    private const double SecondsForFullTravel = 4;

    private readonly Dictionary<Carriage, string> warnings = carriages.Values.ToDictionary(carriage => carriage, _ => "WR");
    private readonly HashSet<Carriage> travelling = [];

    /// <summary>Whether the next move hits something.</summary>
    public bool Obstructed { get; set; }

    /// <summary>Gives every axis its reference, as if someone had homed it.</summary>
    public void Reference() => Warn("--");

    /// <summary>A glitch in its supply.</summary>
    public void BrownOut()
    {
        Array.ForEach([.. carriages.Values], carriage => carriage.Slip());
        Warn("WR");
    }

    public async Task ServeAsync(Wire wire, CancellationToken cancellation)
    {
        while ((await wire.ReadLineAsync('\n', cancellation)).Trim() is var line)
        {
            string[] words = line is ['/', .. var body] ? body.Split(' ', StringSplitOptions.RemoveEmptyEntries) : ["-1"];
            int[] address = [.. words.Take(2).TakeWhile(word => int.TryParse(word, out _)).Select(word => int.Parse(word, CultureInfo.InvariantCulture))];
            var (device, axis) = (address.ElementAtOrDefault(0), address.ElementAtOrDefault(1));
            var addressed = carriages.Where(one => (device == 0 || device == one.Key.Device) && (axis == 0 || axis == one.Key.Axis)).ToArray();
            foreach (var (key, carriage) in addressed)
            {
                string alert = !carriage.IsMoving && travelling.Remove(carriage) ? Framed('!', $"{key.Device:D2} {key.Axis} IDLE {warnings[carriage]}") : "";
                var (accepted, data) = Run(carriage, words[address.Length..]);
                string state = travelling.Contains(carriage) ? "BUSY" : "IDLE";
                await wire.WriteAsync(alert + Framed('@', $"{key.Device:D2} {axis} {(accepted ? "OK" : "RJ")} {state} {warnings[carriage]} {data}"), cancellation);
            }

            bool wrongAxis = addressed is [] && carriages.Keys.Any(key => key.Device == device);
            await (wrongAxis ? wire.WriteAsync(Framed('@', $"{device:D2} {axis} RJ IDLE -- BADAXIS"), cancellation) : Task.CompletedTask);
        }
    }

    private static string Framed(char kind, string body) => $"{kind}{body}:{-body.Sum(c => c) & 0xFF:X2}\r\n";

    private void Warn(string warning) => Array.ForEach([.. carriages.Values], carriage => warnings[carriage] = warning);

    private (bool Accepted, string Data) Run(Carriage carriage, string[] command) => command switch
    {
        [] => (true, "0"),
        ["get", "pos"] => (true, Invariant($"{(warnings[carriage] == "WR" ? carriage.Max : carriage.Position):F0}")),
        ["get", "limit.min"] => (true, Invariant($"{carriage.Min:F0}")),
        ["get", "limit.max"] => (true, Invariant($"{carriage.Max:F0}")),
        ["warnings", "clear"] => Start(carriage, carriage.Position, warnings[carriage] == "FS" ? "WR" : warnings[carriage]),
        ["stop"] => Start(carriage, carriage.Position, warnings[carriage]),
        ["home"] => Start(carriage, carriage.Home, warnings[carriage] == "FS" ? "FS" : "--"),
        ["move", "abs" or "rel", var text] => warnings[carriage] != "WR" && long.TryParse(text, CultureInfo.InvariantCulture, out long steps)
            && steps + (command[1] == "rel" ? carriage.Position : 0) is var target && target >= carriage.Min && target <= carriage.Max
                ? Start(carriage, Obstructed ? (carriage.Position + target) / 2 : target, Obstructed ? "FS" : warnings[carriage])
                : (false, "BADDATA"),
        _ => (false, "BADCOMMAND"),
    };

    private (bool, string) Start(Carriage carriage, double target, string warning)
    {
        carriage.MoveTo(target, lab.Paced(SecondsForFullTravel * Math.Abs(target - carriage.Position) / Math.Max(1, carriage.Max - carriage.Min)));
        travelling.Add(carriage);
        warnings[carriage] = warning;
        return (true, "0");
    }
}
