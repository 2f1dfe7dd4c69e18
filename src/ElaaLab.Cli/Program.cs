using System.Text;

namespace ElaaLab.Cli;

internal static class Program
{
    private static async Task Main(string[] arguments)
    {
        UseUnicode();

        // Returning would wait for any thread that a plugin has left running.
        Environment.Exit(await CommandLine.RunAsync(arguments));
    }

    /// <summary>
    /// Files and pipes get UTF-8, whatever the locale or the code page. A Windows console gets UTF-16, because asking it for UTF-8
    /// would change its code page for the programs that follow.
    /// </summary>
    private static void UseUnicode()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (!OperatingSystem.IsWindows())
        {
            Console.InputEncoding = Console.OutputEncoding = utf8;
            return;
        }

        Console.InputEncoding = Console.OutputEncoding = Encoding.Unicode;
        if (Console.IsInputRedirected)
        {
            Console.SetIn(new StreamReader(Console.OpenStandardInput(), utf8));
        }

        if (Console.IsOutputRedirected)
        {
            Console.SetOut(new StreamWriter(Console.OpenStandardOutput(), utf8) { AutoFlush = true });
        }

        if (Console.IsErrorRedirected)
        {
            Console.SetError(new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true });
        }
    }
}
