using System.Globalization;
using ElaaLab.Emulators.Links;
using static System.FormattableString;

namespace ElaaLab.Emulators.Stages;

/// <summary>
/// A chain of Zaber devices, with checksums and alerts turned on. They power up without a reference, and do not move until homed.
/// </summary>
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
        while (true)
        {
            string line = (await wire.ReadLineAsync('\n', cancellation)).Trim();
            string[] words = line is ['/', .. var body] ? body.Split(' ', StringSplitOptions.RemoveEmptyEntries) : ["-1"];
            string[] address = [.. words.Take(2).TakeWhile(word => int.TryParse(word, out _))];
            int Part(int place) => int.Parse(address.ElementAtOrDefault(place) ?? "0", CultureInfo.InvariantCulture);
            await wire.WriteAsync(Answer(device: Part(0), axis: Part(1), words[address.Length..]), cancellation);
        }
    }

    private static string Framed(char kind, string body) => $"{kind}{body}:{-body.Sum(c => c) & 0xFF:X2}\r\n";

    /// <summary>What the addressed axes say. Zero addresses all, and a device that is not there says nothing.</summary>
    private string Answer(int device, int axis, string[] command)
    {
        string said = "";
        foreach (var (key, carriage) in carriages.Where(
            one => (device == 0 || device == one.Key.Device) && (axis == 0 || axis == one.Key.Axis)))
        {
            if (!carriage.IsMoving && travelling.Remove(carriage))
            {
                said += Framed('!', $"{key.Device:D2} {key.Axis} IDLE {warnings[carriage]}");
            }

            var (accepted, data) = Run(carriage, command);
            string state = travelling.Contains(carriage) ? "BUSY" : "IDLE";
            said += Framed('@', $"{key.Device:D2} {axis} {(accepted ? "OK" : "RJ")} {state} {warnings[carriage]} {data}");
        }

        return said is "" && carriages.Keys.Any(key => key.Device == device) ? Framed('@', $"{device:D2} {axis} RJ IDLE -- BADAXIS") : said;
    }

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
        ["move", "abs" or "rel", var text] when long.TryParse(text, CultureInfo.InvariantCulture, out long steps) =>
            Move(carriage, steps + (command[1] == "rel" ? carriage.Position : 0)),
        _ => (false, "BADCOMMAND"),
    };

    private (bool, string) Move(Carriage carriage, double target) =>
        warnings[carriage] == "WR" || target < carriage.Min || target > carriage.Max ? (false, "BADDATA")
        : Obstructed ? Start(carriage, (carriage.Position + target) / 2, "FS")
        : Start(carriage, target, warnings[carriage]);

    private (bool, string) Start(Carriage carriage, double target, string warning)
    {
        carriage.MoveTo(
            target, lab.Paced(SecondsForFullTravel * Math.Abs(target - carriage.Position) / Math.Max(1, carriage.Max - carriage.Min)));
        travelling.Add(carriage);
        warnings[carriage] = warning;
        return (true, "0");
    }
}
