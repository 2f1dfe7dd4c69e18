using ElaaLab.Plugins;

namespace ElaaLab.Cli.Terminal;

/// <summary>Prompts on standard error and waits for a line, for commands that have no progress bar.</summary>
internal sealed class ConsoleOperator(bool unattended) : IOperator
{
    public bool Unattended => unattended;

    public async Task PromptAsync(string instruction, CancellationToken cancellation)
    {
        await Console.Error.WriteLineAsync(
            Messages.Plain($"{instruction.TrimEnd('.')}.{(unattended ? "" : " Press Enter when that is done.")}"));
        if (!unattended && await Task.Run(Console.ReadLine, cancellation).WaitAsync(cancellation) is null)
        {
            throw new InputException($"Nobody is there to confirm '{instruction}'. Run in a terminal, or add --yes.");
        }
    }
}
