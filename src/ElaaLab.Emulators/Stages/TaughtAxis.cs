using System.Text.RegularExpressions;
using ElaaLab.Emulators.Rehearsing;

namespace ElaaLab.Emulators.Stages;

/// <summary>An axis that does what a <c>serial-stage</c>'s templates say. It powers up without a reference.</summary>
/// <param name="lab">The bench.</param>
/// <param name="name">Its name in commands.</param>
/// <param name="carriage">Where it really is, in the controller's units.</param>
/// <param name="anyMoves">Whether any axis of its controller moves, as one status may stand for all.</param>
internal sealed partial class TaughtAxis(Lab lab, string name, Carriage carriage, Func<bool> anyMoves)
{
    private const double SecondsForFullTravel = 4;

    private bool referenced;

    /// <summary>A glitch in its supply.</summary>
    public void BrownOut()
    {
        carriage.Slip();
        referenced = false;
    }

    public void Teach(HomeMadeStage controller, YamlMap lines)
    {
        referenced = lines.Get<bool>("home") == false;
        void Command(string key, Action<Match> action) => lines.Items(key).OfType<YamlScalar>().ToList().ForEach(template =>
            controller.Teach(Pattern(template.Text!), match =>
            {
                action(match);
                return lines.Text("reply") is { } reply ? Line(reply, 0) : null;
            }));

        void Query(YamlValue? query, Func<string> key, Func<double>? number = null)
        {
            if (((query as YamlMap)?.Text("query") ?? (query as YamlScalar)?.Text) is { } template)
            {
                controller.Teach(Pattern(template), _ => Line((query as YamlMap)?.Text(key()) ?? "{position}", number?.Invoke() ?? 0));
            }
        }

        Command("move", match => Go(double.Parse(match.Groups["position"].Value, CultureInfo.InvariantCulture)));
        Command("home_command", _ =>
        {
            Go(lines.Get<double>("home_reading") ?? 0);
            referenced = true;
        });
        Command("stop", _ => carriage.Stop());
        Command("setup", _ => { });
        Query(lines["position"], () => "reply", () => carriage.Position);
        Query(lines["lower_limit"], () => "reply", () => carriage.Min);
        Query(lines["upper_limit"], () => "reply", () => carriage.Max);
        Query(lines["status"], () => anyMoves() ? "moving" : "idle", () => carriage.Position);
        Query(lines["referenced"], () => referenced ? "yes" : "no");
        lines.Items("checks").ToList().ForEach(check => Query(check, () => "reply"));
        if (lines.Text("identify") is { } identify)
        {
            controller.Teach(Pattern(identify), _ => "An emulated stage");
        }
    }

    [GeneratedRegex(@"\{(?<field>axis|position|steady)(:(?<format>\w*))?\}|\[[0-9A-Za-z]+\]|.", RegexOptions.Singleline)]
    private static partial Regex Part();

    private void Go(double target) => carriage.MoveTo(
        target, lab.Paced(SecondsForFullTravel * Math.Min(1, Math.Abs(target - carriage.Position) / (carriage.Max - carriage.Min + 1))));

    private string Pattern(string command) => Part().Replace(command, part => part.Groups["field"].Value switch
    {
        "axis" => Regex.Escape(Name(part.Groups["format"].Value)),
        "position" => @"(?<position>-?[0-9]+(\.[0-9]+)?)",
        _ => Regex.Escape(part.Value),
    });

    /// <summary>One of the lines that a reply's template allows.</summary>
    private string Line(string reply, double position) => Part().Replace(reply, part => (part.Groups["field"].Value, part.Value) switch
    {
        ("axis", _) => Name(part.Groups["format"].Value),
        ("position", _) => position.ToString("0.#########", CultureInfo.InvariantCulture),
        ("steady", _) or (_, "*") => "_",
        (_, ['[', var first, ..]) => $"{first}",
        _ => part.Value,
    });

    private string Name(string format) => format.Length > 1 && format.All(char.IsAsciiLetterUpper)
        ? $"{format[int.Parse(name, CultureInfo.InvariantCulture) - 1]}"
        : SwitchStandIns.Format(name, format);
}
