using System.Text.RegularExpressions;

namespace ElaaLab.Emulators.Stages;

/// <summary>A motion controller that knows only the commands that it was taught, and says "ERR" to any other line.</summary>
internal sealed class HomeMadeStage(string lineEnd) : IStreamDevice
{
    private readonly List<(Regex Command, Func<Match, string?> Action)> commands = [];

    /// <summary>Teaches it a command, as a regular expression. The action gives the line that answers, if any.</summary>
    public void Teach(string command, Func<Match, string?> action) => commands.Add((new($@"\A{command}{lineEnd}\z"), action));

    public async Task ServeAsync(Wire wire, CancellationToken cancellation)
    {
        for (var typed = new StringBuilder(); ;)
        {
            string text = typed.Append((char)await wire.ReadByteAsync(cancellation)).ToString();
            var known = commands.FindAll(one => one.Command.IsMatch(text));
            if (known is not [] || (lineEnd is not "" && text.EndsWith(lineEnd, StringComparison.Ordinal)) || text.Length > 256)
            {
                typed.Clear();
                string?[] answers = known is [] ? ["ERR"] : [.. known.Select(one => one.Action(one.Command.Match(text)))];
                if (answers[0] is { } answer)
                {
                    await wire.WriteAsync(answer + "\r\n", cancellation);
                }
            }
        }
    }
}
