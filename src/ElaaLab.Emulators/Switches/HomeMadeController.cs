namespace ElaaLab.Emulators.Switches;

/// <summary>A microcontroller that knows a fixed set of commands, byte for byte, and says "ERR" to any other line.</summary>
internal sealed class HomeMadeController(string lineEnd) : IStreamDevice
{
    private readonly Dictionary<string, Func<string?>> commands = [];

    /// <summary>Teaches it a command. The action gives the line that answers, if any.</summary>
    public void Teach(string command, Func<string?> action) => commands[command + lineEnd] = action;

    public async Task ServeAsync(Wire wire, CancellationToken cancellation)
    {
        for (var typed = new StringBuilder(); ;)
        {
            string text = typed.Append((char)await wire.ReadByteAsync(cancellation)).ToString();
            bool known = commands.TryGetValue(text, out Func<string?>? action);
            bool ended = text.EndsWith(lineEnd, StringComparison.Ordinal) || text.Length > 256;
            if (known || (ended && !commands.Keys.Any(command => command.StartsWith(text, StringComparison.Ordinal))))
            {
                typed.Clear();
                if ((action is null ? "ERR" : action()) is { } answer)
                {
                    await wire.WriteAsync(answer + "\r\n", cancellation);
                }
            }
        }
    }
}
