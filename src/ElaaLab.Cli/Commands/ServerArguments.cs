using ElaaLab.Live;

namespace ElaaLab.Cli.Commands;

/// <summary>The options that <c>serve</c> and <c>run --serve</c> share.</summary>
internal sealed class ServerArguments
{
    private const string TokenVariable = "ELAALAB_TOKEN";

    private readonly Option<int?> port = Flag.Of<int?>(
        "--port", $"The live page's port; 0 takes any. By default {LivePageOptions.DefaultPort}, or any if that is taken.", "N");
    private readonly Option<string?> address = Flag.Of<string?>(
        "--address",
        "The address to listen on, 127.0.0.1 by default. "
            + $"Any other needs a token, from {TokenVariable} or made and printed.",
        "IP");
    private readonly Option<string[]> hostNames = Flag.Of<string[]>(
        "--host-name", "Another host name for the page, such as a proxy's. Requests then need a token. May be repeated.", "NAME");

    public void AddTo(Command command) => Array.ForEach<Option>([port, address, hostNames], command.Add);

    public bool AreGiven(ParseResult parsed) =>
        new Option[] { port, address, hostNames }.Any(option => parsed.GetResult(option) is { Implicit: false });

    /// <summary>The token is no option, because other users of a computer can read a command line.</summary>
    public LivePageOptions Read(ParseResult parsed) => new(
        parsed.GetValue(address),
        parsed.GetValue(port),
        Environment.GetEnvironmentVariable(TokenVariable),
        parsed.GetValue(hostNames));

    public static void Announce(ToolHost host) => Console.Error.WriteLine($"The live page is at {host.Get<LivePage>().Url}");
}
