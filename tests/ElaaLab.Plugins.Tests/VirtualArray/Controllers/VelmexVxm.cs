using System.Globalization;
using static System.FormattableString;

namespace ElaaLab.Plugins.Tests.VirtualArray.Controllers;

/// <summary>
/// After the VXM's manual and public drivers. A letter acts at once, an index is stored until R runs the program, and only a
/// position ends in a carriage return. It starts in jog mode, and its second motor is not connected.
/// </summary>
internal sealed class VelmexVxm : MockController
{
    private const double Step = 0.00635;

    private readonly List<string> program = [];
    private Queue<string>? running;
    private string typed = "";
    private bool onLine;

    protected override void Stopped() => running?.Clear();

    protected override void Restarted() => (onLine, running) = (false, null);

    protected override string? Take(char next) => Advance() + Hear(next);

    private string? Advance()
    {
        while (running is not null && !Rail.IsMoving)
        {
            if (!running.TryDequeue(out string? command))
            {
                running = null;
                return "^";
            }

            double Steps() => Step * int.Parse(command.Split('M')[1], CultureInfo.InvariantCulture);
            if (command == "IA1M-0")
            {
                Origin = Rail.Position;
            }
            else if (command[0] == 'I')
            {
                Go(command switch { "I1M-0" => 0, "I1M0" => 300, ['I', 'A', ..] => Origin + Steps(), _ => Rail.Position + Steps() });
            }
        }

        return null;
    }

    private string? Hear(char next)
    {
        switch (next)
        {
            case ',' or '.' or '\r':
                program.AddRange(typed is "" ? [] : [typed]);
                typed = "";
                break;
            case 'I' or 'S' or 'A' when onLine:
            case var _ when typed is not "":
                typed += next;
                break;
            case 'V':
                return !onLine ? "J" : running is null ? "R" : "B";
            case 'X':
                return Invariant($"{(int)Math.Round(Reading / Step):+0000000;-0000000}\r");
            case '~' or '?' when running is null:
                return next == '~' ? StopIsHeld ? "\x7F" : "\xFF" : OnSwitch ? "\xFE" : "\xFC";
            case 'F':
                onLine = true;
                break;
            case 'K':
                Rail.Stop();
                Stopped();
                break;
            case 'C' when running is null:
                program.Clear();
                break;
            case 'R' when onLine && running is null:
                running = new(program);
                return Advance();
            default:
                Unknown.Enqueue($"{next}");
                break;
        }

        return null;
    }
}
