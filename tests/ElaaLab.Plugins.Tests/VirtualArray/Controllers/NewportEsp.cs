using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace ElaaLab.Plugins.Tests.VirtualArray.Controllers;

/// <summary>After the ESP300's manual, EPICS motorNewport (drvESP300.cc) and PyMeasure (esp300.py). Errors queue.</summary>
internal sealed class NewportEsp : MockController
{
    private readonly Queue<string> errors = new(["6, 1200, COMMAND DOES NOT EXIST", "9, 1300, AXIS NUMBER OUT OF RANGE"]);
    private string typed = "";
    private bool motorOn, homing;

    public int Unit { get; set; } = 2;

    protected override void Stopped()
    {
        (motorOn, homing) = (false, false);
        errors.Enqueue("4, 2100, EMERGENCY STOP ACTIVATED");
    }

    protected override void Restarted() => (motorOn, homing) = (false, false);

    protected override string? Take(char next)
    {
        (string line, typed) = next == '\r' ? (typed, "") : ("", typed + next);
        if (homing && !Rail.IsMoving)
        {
            (homing, Origin) = (false, Rail.Position);
        }

        Match parts = Regex.Match(line.Replace(" ", ""), @"^0*(\d*)([A-Z]{2})(.*)$");
        return line is not "" && Run(parts.Groups[1].Value, parts.Groups[2].Value, parts.Groups[3].Value) is { } reply
            ? reply + "\r\n"
            : null;
    }

    private string? Run(string axis, string command, string argument)
    {
        switch (axis, command, argument)
        {
            case ("", "VE", "?"):
                return "ESP301 Version 3.0.1 6/1/99";
            case ("", "TB", "?"):
                return errors.TryDequeue(out string? error) ? error : "0, 451322, NO ERROR DETECTED";
            case (_, "PH", ""):
                return $"{0x18000404 | (OnSwitch ? 1 : 0):X}H, {(Rail.Position > 150 ? 5 : 4)}H";
            case ("1", "TP", "" or "?"):
                return Invariant($"{Reading:F5}");
            case ("1", "MD", "" or "?"):
                return Rail.IsMoving || homing ? "0" : "1";
            case ("1", "MO" or "SN" or "SL" or "SR", "?"):
                return command switch { "MO" => motorOn ? "1" : "0", "SN" => $"{Unit}", "SL" => "-1.0E+02", _ => "100.00000" };
            case ("1", "MO", "") when StopIsHeld:
                Stopped();
                break;
            case ("1", "MO", ""):
                motorOn = true;
                break;
            case ("1", "ST", ""):
                Rail.Stop();
                homing = false;
                break;
            case ("1", "OR" or "PA", _) when !motorOn:
                errors.Enqueue("113, 2200, AXIS-1 MOTOR NOT ENABLED");
                break;
            case ("1", "OR", ""):
                homing = true;
                Go(150);
                break;
            case ("1", "PA", _):
                Go(Origin + double.Parse(argument, CultureInfo.InvariantCulture));
                break;
            default:
                Unknown.Enqueue(axis + command + argument);
                errors.Enqueue("6, 2300, COMMAND DOES NOT EXIST");
                break;
        }

        return null;
    }
}
