namespace ElaaLab.Formats.Import;

/// <summary>
/// A source can be read in more than one way. <c>import</c> stops with the message. <c>info</c> puts the likeliest answer into the
/// command that it suggests, and goes on to the next question.
/// </summary>
/// <param name="message">The doubt, and the flag that settles it.</param>
/// <param name="flag">That flag.</param>
/// <param name="guess">Its likeliest value, or a placeholder in capitals.</param>
/// <param name="assume">Gives the options with which to go on.</param>
internal sealed class DoubtException(string message, string flag, string guess, Func<ImportOptions, ImportOptions> assume)
    : Exception(message)
{
    public string Flag => flag;

    public string Guess => guess;

    public ImportOptions Assume(ImportOptions options) => assume(options);
}
