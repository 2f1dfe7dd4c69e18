namespace ElaaLab;

/// <summary>
/// A file, option or argument is wrong. The message is for the user: it names the place, the cause and the remedy.
/// The tool prints it and exits with status 2.
/// </summary>
/// <param name="message">What is wrong, where, and what to do.</param>
/// <param name="cause">The failure that revealed it.</param>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
