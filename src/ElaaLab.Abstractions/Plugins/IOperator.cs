namespace ElaaLab.Plugins;

/// <summary>The person at the bench, reached through the terminal or the live page.</summary>
public interface IOperator
{
    /// <summary>Whether prompts are confirmed at once, with nobody there to carry them out.</summary>
    bool Unattended => false;

    /// <summary>Shows an instruction, and completes once the operator says that it is done. The host handles an absent operator.</summary>
    Task PromptAsync(string instruction, CancellationToken cancellation);
}
