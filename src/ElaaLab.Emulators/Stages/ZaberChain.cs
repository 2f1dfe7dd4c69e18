using System.Collections.Concurrent;
using static System.FormattableString;

namespace ElaaLab.Emulators.Stages;

/// <summary>
/// A chain of Zaber devices, with checksums and alerts turned on. They power up without a reference, and do not move until homed.
/// A reply shows only the gravest of an axis's warning flags.
/// </summary>
/// <param name="lab">The bench.</param>
/// <param name="carriages">Its axes by device and number, in microsteps.</param>
internal sealed class ZaberChain(Lab lab, IReadOnlyDictionary<(int Device, int Axis), Carriage> carriages) : IStreamDevice
{
    private static readonly string[] ByPriority = ["FH", "FS", "WL", "WV", "WT", "WS", "WM", "WR", "NC", "NI"];

    private readonly ConcurrentDictionary<Carriage, string[]> flags =
        new(carriages.Values.ToDictionary(carriage => carriage, _ => new[] { "WR" }));

    private readonly HashSet<Carriage> travelling = [];

    public double SecondsForFullTravel { get; set; } = 4;

    public bool IsMoving => carriages.Values.Any(carriage => carriage.IsMoving);

    /// <summary>Whether the next move hits something.</summary>
    public bool Obstructed { get; set; }

    /// <summary>How many moves and homings it has begun.</summary>
    public int Motions { get; private set; }

    /// <summary>Gives every axis its reference, as if someone had homed it.</summary>
    public void Reference() => Array.ForEach([.. carriages.Values], carriage => Lower(carriage, "WR"));

    /// <summary>Raises a flag on the last axis.</summary>
    public void Raise(string flag) => Raise(carriages.Values.Last(), flag);

    /// <summary>A glitch in its supply.</summary>
    public void BrownOut()
    {
        foreach (Carriage carriage in carriages.Values)
        {
            carriage.Slip();
            Lower(carriage, "FS", "WL", "WS", "WM", "NC", "NI");
            Raise(carriage, "WR");
        }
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
                said += Framed('!', $"{key.Device:D2} {key.Axis} IDLE {Gravest(carriage)}");
            }

            var (accepted, data) = Run(carriage, command);
            string state = travelling.Contains(carriage) ? "BUSY" : "IDLE";
            said += Framed('@', $"{key.Device:D2} {axis} {(accepted ? "OK" : "RJ")} {state} {Gravest(carriage)} {data}");
        }

        return said is "" && carriages.Keys.Any(key => key.Device == device) ? Framed('@', $"{device:D2} {axis} RJ IDLE -- BADAXIS") : said;
    }

    private string Gravest(Carriage carriage) => flags[carriage].FirstOrDefault("--");

    private void Raise(Carriage carriage, string flag) => flags[carriage] = [.. ByPriority.Intersect([flag, .. flags[carriage]])];

    private void Lower(Carriage carriage, params string[] some) => flags[carriage] = [.. flags[carriage].Except(some)];

    private (bool Accepted, string Data) Run(Carriage carriage, string[] command)
    {
        string[] raised = flags[carriage];
        switch (command)
        {
            case []:
                return (true, "0");
            case ["get", "pos"]:
                return (true, Invariant($"{(raised.Contains("WR") ? carriage.Max : carriage.Position):F0}"));
            case ["get", "limit.min" or "limit.max"]:
                return (true, Invariant($"{(command[1] == "limit.min" ? carriage.Min : carriage.Max):F0}"));
            case ["warnings"] or ["warnings", "clear"]:
                Lower(carriage, command is [_] ? [] : ["FS", "WL", "WS"]);
                return (true, string.Join(' ', [Invariant($"{raised.Length:D2}"), .. raised]));
            case ["stop"]:
                carriage.Stop();
                return (true, "0");
            case ["home" or "move", ..] when raised.Contains("FH"):
                return (false, "DRIVERDISABLED");
            case ["home"]:
                Lower(carriage, "WR");
                return Start(carriage, Math.Clamp(0, carriage.Min, carriage.Max));
            case ["move", "abs" or "rel", var text] when long.TryParse(text, CultureInfo.InvariantCulture, out long steps):
                double target = steps + (command[1] == "rel" ? carriage.Position : 0);
                return raised.Contains("WR") || target < carriage.Min || target > carriage.Max
                    ? (false, "BADDATA")
                    : Start(carriage, target);
            default:
                return (false, "BADCOMMAND");
        }
    }

    private (bool, string) Start(Carriage carriage, double target)
    {
        Lower(carriage, "WM", "NC", "NI");
        if (Obstructed || carriage.IsMoving)
        {
            Raise(carriage, Obstructed ? "FS" : "NI");
        }

        target = Obstructed ? (carriage.Position + target) / 2 : target;
        carriage.MoveTo(
            target, lab.Paced(SecondsForFullTravel * Math.Abs(target - carriage.Position) / Math.Max(1, carriage.Max - carriage.Min)));
        travelling.Add(carriage);
        Motions++;
        return (true, "0");
    }
}
