using System.Runtime.InteropServices;
using System.Threading.Channels;

namespace ElaaLab.Cli.Terminal;

/// <summary>
/// Reads the operator: single keys from a terminal, or lines from a pipe, where each line that is no command confirms one prompt.
/// </summary>
internal sealed class OperatorInput
{
    private const int Backlog = 100;

    private readonly Channel<string> piped = Channel.CreateBounded<string>(Backlog);
    private readonly RunControl control;
    private readonly bool answeredElsewhere;
    private string? typed;
    private int confirmations;

    public OperatorInput(RunControl control, bool answeredElsewhere)
    {
        this.control = control;
        this.answeredElsewhere = answeredElsewhere;
        if (Console.IsInputRedirected)
        {
            new Thread(ReadPipe) { IsBackground = true }.Start();
        }
    }

    /// <summary>A shell's background job is suspended if it touches the terminal's input, which would halt a scan.</summary>
    public static bool InForeground => OperatingSystem.IsWindows() || Console.IsInputRedirected || TerminalGroup(0) == OwnGroup();

    /// <summary>The question and the answer so far, while the operator is typing elements.</summary>
    public string? Entry => typed is null ? null : $"Elements to measure again, then Enter: {typed}";

    public void Poll(OperatorPrompt? prompt, Action<string> print)
    {
        while (!Console.IsInputRedirected && InForeground && Console.KeyAvailable)
        {
            Press(Console.ReadKey(intercept: true), prompt, print);
        }

        // The limit keeps an endless pipe such as `yes` from holding this loop.
        for (int taken = 0; taken < Backlog && piped.Reader.TryRead(out string? line); taken++)
        {
            confirmations += OperatorCommands.Execute(line, control, print) ? 0 : 1;
        }

        if (prompt is not null && confirmations > 0)
        {
            confirmations -= control.Confirm(prompt.Number) ? 1 : 0;
        }
        else if (prompt is not null && piped.Reader.Completion.IsCompleted && !answeredElsewhere)
        {
            control.Refuse(
                prompt.Number, $"Nobody is there to confirm '{prompt.Instruction}'. Run in a terminal, or add --serve or --yes.");
        }
    }

    [DllImport("libc", EntryPoint = "tcgetpgrp")]
    private static extern int TerminalGroup(int descriptor);

    [DllImport("libc", EntryPoint = "getpgrp")]
    private static extern int OwnGroup();

    private void Press(ConsoleKeyInfo key, OperatorPrompt? prompt, Action<string> print)
    {
        if (typed is not null && key.Key == ConsoleKey.Enter)
        {
            OperatorCommands.Execute($"m {typed}", control, print);
            typed = null;
        }
        else if (typed is not null)
        {
            typed = key.Key switch
            {
                ConsoleKey.Escape => null,
                ConsoleKey.Backspace => typed[..Math.Max(0, typed.Length - 1)],
                _ => typed + key.KeyChar,
            };
        }
        else if (key.Key == ConsoleKey.Enter && prompt is not null)
        {
            control.Confirm(prompt.Number);
        }
        else if (!OperatorCommands.Execute($"{key.KeyChar}", control, print) && key.KeyChar is 'm' or 'M')
        {
            typed = "";
        }
    }

    private void ReadPipe()
    {
        try
        {
            while (Console.In.ReadLine() is { } line)
            {
                piped.Writer.WriteAsync(line).AsTask().Wait();
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // nohup leaves an input that cannot be read, which is as good as a closed one.
        }

        piped.Writer.Complete();
    }
}
