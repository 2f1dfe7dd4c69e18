using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Threading.Channels;
using ElaaLab.Emulators.Links;
using static System.FormattableString;

namespace ElaaLab.Emulators.Stages;

/// <summary>
/// A GRBL 1.1 board. It restarts when its port opens, and then has forgotten where it is. Each of CR and LF ends a line, an
/// "ok" means only that a move is queued, and reports give machine coordinates, with the work offset in every tenth.
/// </summary>
/// <param name="lab">The bench.</param>
/// <param name="carriages">Its axes by letter, in millimetres of work coordinates.</param>
internal sealed partial class GrblBoard(Lab lab, IReadOnlyDictionary<char, Carriage> carriages) : IStreamDevice
{
    private const double MaxRate = 6000, StepsPerMillimetre = 800;

    private readonly string letters = carriages.Keys.All("XYZ".Contains) ? "XYZ" : "XYZABC";
    private readonly Dictionary<char, double> machineOffset = [];
    private readonly Lock gate = new();
    private Channel<string> lines = Channel.CreateUnbounded<string>();
    private Wire? port;
    private string state = "Alarm";
    private double feed;
    private int reports;
    private long restarts;

    public bool HomingEnabled { get; init; } = true;

    public bool ReportsInches { get; init; }

    /// <summary>Whether opening the port restarts it, as it does an Arduino.</summary>
    public bool RestartsOnOpen { get; init; } = true;

    /// <summary>The machine coordinate of each axis's work zero.</summary>
    private double WorkOffset => HomingEnabled ? -700 : 0;

    private bool IsMoving => carriages.Values.Any(carriage => carriage.IsMoving);

    public Task GreetAsync(Wire wire, CancellationToken cancellation)
    {
        port = wire;
        return RestartsOnOpen ? RestartAsync(forgets: true) : Task.CompletedTask;
    }

    /// <summary>A glitch in its supply.</summary>
    public void BrownOut()
    {
        Array.ForEach([.. carriages.Values], carriage => carriage.Slip());
        _ = RestartAsync(forgets: true);
    }

    public async Task ServeAsync(Wire wire, CancellationToken cancellation)
    {
        port = wire;
        for (var line = new StringBuilder(); ;)
        {
            // The first three act at once, even in the middle of a line or a move.
            switch ((char)await wire.ReadByteAsync(cancellation))
            {
                case '?':
                    await SayAsync(Report());
                    break;
                case ('!' or '~') and var key:
                    Hold(key == '!');
                    break;
                case '\x18':
                    line.Clear();
                    await RestartAsync(forgets: false);
                    break;
                case '\r' or '\n':
                    lines.Writer.TryWrite(line.ToString());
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

    /// <summary>The feed-hold and cycle-start buttons.</summary>
    public void Hold(bool hold)
    {
        state = (state, hold) switch { ("Idle", true) => "Hold:0", ("Hold:0", false) => "Idle", _ => state };
        if (state == "Hold:0")
        {
            Array.ForEach([.. carriages.Values], carriage => carriage.Stop());
        }
    }

    private async Task RestartAsync(bool forgets)
    {
        string alarm;
        Channel<string> queue = Channel.CreateUnbounded<string>();
        lock (gate)
        {
            alarm = IsMoving && !forgets ? "ALARM:3\r\n" : "";
            state = alarm.Length > 0 || (HomingEnabled && (forgets || state is "Alarm" or "Home" || restarts == 0)) ? "Alarm" : "Idle";
            foreach (var (letter, carriage) in carriages)
            {
                carriage.Stop();
                machineOffset[letter] = forgets || restarts == 0 ? -carriage.Position : machineOffset[letter];
            }

            lines.Writer.TryComplete();
            (lines, feed, reports, restarts) = (queue, 0, 0, restarts + 1);
        }

        await SayAsync($"{alarm}\r\nGrbl 1.1h ['$' for help]{(state == "Alarm" ? "\r\n[MSG:'$H'|'$X' to unlock]" : "")}");
        _ = WorkAsync(queue);
    }

    /// <summary>Carries out lines in order, until a restart brings another queue.</summary>
    private async Task WorkAsync(Channel<string> queue)
    {
        bool IsCurrent() => queue == lines;
        await foreach (string line in queue.Reader.ReadAllAsync())
        {
            // A held board reads no line until it is let go or reset.
            while (state == "Hold:0" && IsCurrent())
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
        switch (line)
        {
            case "" or "$X":
                state = line == "$X" && state == "Alarm" ? "Idle" : state;
                return "ok";
            case "$$":
                var axes = letters.Select((_, n) => Invariant($"${100 + n}={StepsPerMillimetre:F3}\r\n${110 + n}={MaxRate:F3}\r\n"));
                return $"$1=255\r\n$13={(ReportsInches ? 1 : 0)}\r\n$22={(HomingEnabled ? 1 : 0)}\r\n{string.Concat(axes)}ok";
            case "$H":
                return HomingEnabled ? await HomeAsync(isCurrent) : "error:5";
            case ['$', ..]:
                return "error:3";
            default:
                return state == "Alarm"
                    ? "error:9"
                    : Block().Match(line) is { Success: true } block ? await RunAsync(block, isCurrent) : "error:1";
        }
    }

    private async Task<string> HomeAsync(Func<bool> isCurrent)
    {
        state = "Home";
        foreach (var (letter, carriage) in carriages)
        {
            carriage.MoveTo(carriage.Home, lab.Paced(Math.Abs(carriage.Position - carriage.Home) * 60 / MaxRate));
            machineOffset[letter] = WorkOffset;
        }

        await ArriveAsync(isCurrent);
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
        double OnAStep(double work) => Math.Round((work + WorkOffset) * StepsPerMillimetre) / StepsPerMillimetre;
        var moves = carriages.Where(axis => words.Contains(axis.Key))
            .Select(axis => (Carriage: axis.Value, To: OnAStep(words[axis.Key].First()) - machineOffset[axis.Key]))
            .ToArray();
        if (moves.Length > 0 || words['G'].Contains(4))
        {
            await ArriveAsync(isCurrent);
            await Task.Delay(lab.Paced(Math.Clamp(words['P'].FirstOrDefault(), 0, 60)));
        }

        double rate = words['G'].Contains(0) ? MaxRate : Math.Min(feed, MaxRate);
        if (moves is [] || !isCurrent() || rate <= 0)
        {
            return moves is [] ? "ok" : "error:22";
        }

        if (moves.Any(move => move.To < move.Carriage.Min - 0.01 || move.To > move.Carriage.Max + 0.01))
        {
            state = "Alarm";
            return "ALARM:1\r\n[MSG:Reset to continue]";
        }

        TimeSpan duration = lab.Paced(60 * Math.Sqrt(moves.Sum(move => Math.Pow(move.To - move.Carriage.Position, 2))) / rate);
        Array.ForEach(moves, move => move.Carriage.MoveTo(move.To, duration));
        return "ok";
    }

    private async Task ArriveAsync(Func<bool> isCurrent)
    {
        while ((IsMoving || state == "Hold:0") && isCurrent())
        {
            await Task.Delay(2);
        }
    }

    private string Report()
    {
        string Length(double millimetres) => ReportsInches ? Invariant($"{millimetres / 25.4:F4}") : Invariant($"{millimetres:F3}");
        string Triple(Func<char, double> value) => string.Join(',', letters.Select(value).Select(Length));
        string position = Triple(letter => (carriages.GetValueOrDefault(letter)?.Position ?? 0) + machineOffset.GetValueOrDefault(letter));
        string offset = reports++ % 10 == 0 ? $"|WCO:{Triple(_ => WorkOffset)}" : "";
        return $"<{(state == "Idle" && IsMoving ? "Run" : state)}|MPos:{position}|FS:0,0{offset}>";
    }
}
