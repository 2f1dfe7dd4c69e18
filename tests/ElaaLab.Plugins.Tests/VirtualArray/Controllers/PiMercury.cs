using System.Globalization;
using static System.FormattableString;

namespace ElaaLab.Plugins.Tests.VirtualArray.Controllers;

/// <summary>After the C-863.12's manual (MS249E) and EPICS motorPIGCS2. It keeps its last error only, and commands are silent.</summary>
internal sealed class PiMercury : MockController
{
    private string typed = "";
    private int error = 2;
    private bool servo, referencing, referenced;

    protected override void Stopped() => (error, referencing) = (10, false);

    protected override void Restarted() => (error, servo, referencing, referenced) = (0, false, false, false);

    protected override string? Take(char next)
    {
        (string line, typed) = next == '\n' ? (typed, "") : ("", typed + next);
        if (referencing && !Rail.IsMoving)
        {
            (referencing, referenced, Origin) = (false, true, 10);
        }

        error = StopIsHeld ? 10 : OnSwitch ? 216 : error;
        return line is not "" && Run(line.Split(' ')) is { } reply ? reply + "\n" : null;
    }

    private string? Run(string[] words)
    {
        switch (words)
        {
            case ["*IDN?"]:
                return "(c)2018 Physik Instrumente (PI) GmbH & Co. KG, C-863.12, 0, 1.0.0.0";
            case ["ERR?"]:
                return Invariant($"{Interlocked.Exchange(ref error, 0)}");
            case ["POS?" or "TMN?" or "TMX?", "1"]:
                return Invariant($"1={words[0] switch { "POS?" => Reading, "TMN?" => 0, _ => 204 }:+0000.0000;-0000.0000}");
            case ["FRF?" or "SVO?", "1"]:
                return (words[0] == "FRF?" ? referenced : servo) ? "1=1" : "1=0";
            case ["SRG?", "1", "1"]:
                int state = referencing ? 0x6000 : Rail.IsMoving ? 0x2000 : servo ? 0x8000 : 0;
                return $"1 1=0x{state | (servo ? 0x1000 : 0) | (error != 0 ? 0x100 : 0) | (Rail.Position > 110 ? 2 : 0):X4}";
            case ["SVO", "1", var on]:
                servo = on == "1";
                break;
            case ["STP"] or ["HLT", "1"]:
                Rail.Stop();
                Stopped();
                break;
            case ["FRF", "1"] when servo:
                (referencing, referenced) = (true, false);
                Go(110);
                break;
            case ["MOV", "1", var target] when servo && referenced:
                Go(Origin + double.Parse(target, CultureInfo.InvariantCulture));
                break;
            case ["FRF" or "MOV", "1", ..]:
                error = 5;
                break;
            default:
                Unknown.Enqueue(string.Join(' ', words));
                error = 2;
                break;
        }

        return null;
    }
}
