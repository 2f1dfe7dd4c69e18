using System.Text.RegularExpressions;
using System.Threading.Channels;
using static System.FormattableString;
using static ElaaLab.Emulators.Stages.GrblSetup;

namespace ElaaLab.Emulators.Stages;

/// <summary>
/// A GRBL 1.1 board. It restarts when its port opens, and then has forgotten where it is. Each of CR and LF ends a line, an
/// "ok" means only that a move is queued, and reports give machine coordinates, with the work offset in every tenth.
/// </summary>
/// <param name="lab">The bench.</param>
/// <param name="carriages">Its axes by letter, in millimetres of work coordinates.</param>
/// <param name="setup">How it is built, set and wired.</param>
internal sealed partial class GrblBoard(Lab lab, IReadOnlyDictionary<char, Carriage> carriages, GrblSetup setup) : IStreamDevice
{
    private readonly string letters = carriages.Keys.All("XYZ".Contains) ? "XYZ" : "XYZABC";
    private readonly Dictionary<char, GrblMotor> motors =
        carriages.ToDictionary(axis => axis.Key, axis => new GrblMotor(axis.Value, setup));

    private readonly Lock gate = new();
    private Channel<string>? lines;
    private Wire? port;
    private string state = setup.Homes ? "Alarm" : "Idle", pressed = "";
    private double feed;
    private int reports;

    /// <summary>After a critical alarm it answers nothing, not even '?', until it is reset.</summary>
    private bool halted;

    /// <summary>How many moves and homing cycles it has begun.</summary>
    public int Motions { get; private set; }

    public bool IsMoving => carriages.Values.Any(carriage => carriage.IsMoving);

    public Task GreetAsync(Wire wire, CancellationToken cancellation)
    {
        port = wire;
        return setup.RestartsOnOpen ? RestartAsync(forgets: true) : Task.CompletedTask;
    }

    /// <summary>A glitch in its supply.</summary>
    public void BrownOut()
    {
        Array.ForEach([.. carriages.Values], carriage => carriage.Slip());
        _ = RestartAsync(forgets: true);
    }

    /// <summary>Breaks the connection, if it is a socket.</summary>
    public void DropLink() => port?.Drop();

    /// <summary>Holds an input down, by its letter in a report. R resets, H holds, and E is grblHAL's emergency stop.</summary>
    public void Press(char pin)
    {
        pressed += pin;
        _ = pin switch { 'R' => RestartAsync(forgets: false), 'E' => SayAsync(Halt(10)), _ => Task.CompletedTask };
        if (pin == 'H')
        {
            Hold(true);
        }
    }

    public void Release() => pressed = "";

    public async Task ServeAsync(Wire wire, CancellationToken cancellation)
    {
        port = wire;
        for (var line = new StringBuilder(); ;)
        {
            // The first three act at once, even in the middle of a line or a move.
            switch ((char)await wire.ReadByteAsync(cancellation))
            {
                case '?':
                    await (halted || state == "Home" ? Task.CompletedTask : SayAsync(Report()));
                    break;
                case ('!' or '~') and var key:
                    Hold(key == '!');
                    break;
                case '\x18':
                    line.Clear();
                    await RestartAsync(forgets: false);
                    break;
                case '\r' or '\n':
                    lines?.Writer.TryWrite(line.ToString());
                    line.Clear();
                    break;
                case > ' ' and var letter when line.Length < 80:
                    line.Append(char.ToUpperInvariant(letter));
                    break;
            }
        }
    }

    [GeneratedRegex(@"^(?:(?<letter>[A-Z])(?<value>[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)))*$")]
    private static partial Regex Block();

    private Task SayAsync(string text) => port?.WriteAsync(text + "\r\n", CancellationToken.None) ?? Task.CompletedTask;

    private void StopMotors() => Array.ForEach([.. carriages.Values], carriage => carriage.Stop());

    private void Hold(bool hold)
    {
        state = (state, hold) switch { ("Idle", true) => "Hold:0", ("Hold:0", false) => "Idle", _ => state };
        if (state == "Hold:0")
        {
            StopMotors();
        }
    }

    private string Halt(int alarm)
    {
        (state, halted) = ("Alarm", true);
        StopMotors();
        return $"ALARM:{alarm}\r\n[MSG:Reset to continue]";
    }

    /// <summary>A start from power forgets the position. A reset keeps it, and raises an alarm only if something was moving.</summary>
    private async Task RestartAsync(bool forgets, int? alarm = null)
    {
        Channel<string> queue = Channel.CreateUnbounded<string>();
        bool stopped = pressed.Contains('E', StringComparison.Ordinal);
        lock (gate)
        {
            alarm ??= forgets ? null : state == "Home" ? 6 : IsMoving ? 3 : null;
            state = stopped || alarm is not null || (forgets ? setup.Homes : state == "Alarm") ? "Alarm" : "Idle";
            StopMotors();
            Array.ForEach(forgets ? [.. motors.Values] : Array.Empty<GrblMotor>(), motor => motor.Forget());
            lines?.Writer.TryComplete();
            (lines, feed, reports, halted) = (queue, 0, 0, false);
        }

        string locked = stopped ? "\r\nALARM:10" : state == "Alarm" ? "\r\n" + setup.Locked : "";
        await SayAsync($"{(alarm is null ? "" : $"ALARM:{alarm}\r\n")}\r\n{setup.Banner}{locked}");
        _ = WorkAsync(queue);
    }

    /// <summary>Carries out lines in order, until a restart brings another queue.</summary>
    private async Task WorkAsync(Channel<string> queue)
    {
        bool IsCurrent() => queue == lines;
        await foreach (string line in queue.Reader.ReadAllAsync())
        {
            // A held board reads no line until it is let go or reset.
            while ((state == "Hold:0" || halted) && IsCurrent())
            {
                await Task.Delay(10);
            }

            string answer = IsCurrent() ? await ExecuteAsync(line, IsCurrent) : "";
            if (IsCurrent())
            {
                await SayAsync(answer);
            }
        }
    }

    private async Task<string> ExecuteAsync(string line, Func<bool> isCurrent)
    {
        state = line == "$X" && state == "Alarm" ? "Idle" : state;
        return line switch
        {
            "" or "$X" => "ok",
            "$$" => setup.Settings(letters.Select(letter => motors.GetValueOrDefault(letter)?.Travel ?? StockTravel)) + "ok",
            "$I" => setup.BuildInfo + "ok",
            ['$', 'H', ..] when !setup.Homes => "error:5",
            "$H" => await HomeAsync(setup.HomingCycle, isCurrent),
            ['$', 'H', var letter] when setup.HomesSingleAxes => await HomeAsync($"{letter}", isCurrent),
            ['$', ..] => "error:3",
            _ when state == "Alarm" => "error:9",
            _ => Block().Match(line) is { Success: true } block ? await RunAsync(block, isCurrent) : "error:1",
        };
    }

    private async Task<string> HomeAsync(string cycle, Func<bool> isCurrent)
    {
        (state, Motions) = ("Home", Motions + 1);
        foreach (char letter in cycle.TakeWhile(_ => isCurrent()))
        {
            if (!setup.Switches.Contains(letter, StringComparison.Ordinal))
            {
                await RestartAsync(forgets: false, alarm: 9);
            }
            else if (motors.TryGetValue(letter, out GrblMotor? motor))
            {
                motor.StartHoming(lab.Paced(Math.Abs(motor.Carriage.Position - motor.Home) * 60 / MaxRate));
                await ArriveAsync(isCurrent);
            }
        }

        state = isCurrent() ? "Idle" : state;
        return "ok";
    }

    private async Task<string> RunAsync(Match block, Func<bool> isCurrent)
    {
        ILookup<char, double> words = block.Groups["letter"].Captures.Zip(block.Groups["value"].Captures)
            .ToLookup(word => word.First.Value[0], word => double.Parse(word.Second.Value, CultureInfo.InvariantCulture));
        if (words.Any(word => !$"GFP{letters}".Contains(word.Key, StringComparison.Ordinal))
            || words['G'].Any(code => code is not (0 or 1 or 4 or 21 or 90)))
        {
            return "error:20";
        }

        feed = words['F'].LastOrDefault(feed);
        static double OnAStep(double machine) => Math.Round(machine * StepsPerMillimetre) / StepsPerMillimetre;
        var moves = motors.Where(axis => words.Contains(axis.Key))
            .Select(axis => (Motor: axis.Value, To: OnAStep(words[axis.Key].First() + axis.Value.WorkOffset)))
            .ToArray();
        if (moves.Length > 0 || words['G'].Contains(4))
        {
            await ArriveAsync(isCurrent);
            await Task.Delay(lab.Paced(Math.Clamp(words['P'].FirstOrDefault(), 0, 60)));
        }

        if (isCurrent() && setup.HardLimits && motors.Values.Any(motor => motor.IsOnSwitch))
        {
            return Halt(1);
        }

        double rate = words['G'].Contains(0) ? MaxRate : Math.Min(feed, MaxRate);
        if (moves is [] || !isCurrent() || rate <= 0)
        {
            return moves is [] ? "ok" : "error:22";
        }

        if (setup.SoftLimits && !moves.All(move => move.Motor.WithinSoftLimits(move.To)))
        {
            return Halt(2);
        }

        TimeSpan duration = lab.Paced(60 * Math.Sqrt(moves.Sum(move => Math.Pow(move.To - move.Motor.Machine, 2))) / rate);
        Motions++;
        Array.ForEach(moves, move => move.Motor.MoveTo(move.To, duration));
        return "ok";
    }

    private async Task ArriveAsync(Func<bool> isCurrent)
    {
        while ((IsMoving || state == "Hold:0" || halted) && isCurrent())
        {
            await Task.Delay(2);
        }
    }

    private string Report()
    {
        string Length(double millimetres) => setup.ReportsInches ? Invariant($"{millimetres / 25.4:F4}") : Invariant($"{millimetres:F3}");
        string Triple(Func<GrblMotor, double> value) =>
            string.Join(',', letters.Select(letter => Length(motors.TryGetValue(letter, out GrblMotor? motor) ? value(motor) : 0)));
        string pins = string.Concat(motors.Where(axis => axis.Value.IsOnSwitch).Select(axis => axis.Key).Union(pressed));
        string offset = reports++ % 10 == 0 ? $"|WCO:{Triple(motor => motor.WorkOffset)}" : "";
        return $"<{(state == "Idle" && IsMoving ? "Run" : state)}|MPos:{Triple(motor => motor.Machine)}|FS:0,0"
            + $"{(pins is "" ? "" : "|Pn:" + pins)}{offset}>";
    }
}
