using System.Text.Json;

namespace ElaaLab.Cli.Terminal;

internal static class JsonOutput
{
    /// <summary>Prints a value as one line, with snake_case keys.</summary>
    public static void Print<T>(T value) => Console.WriteLine(JsonSerializer.Serialize(value, SnakeCaseJson.Options));
}
