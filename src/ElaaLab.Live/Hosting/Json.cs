using System.Text.Json;

namespace ElaaLab.Live.Hosting;

/// <summary>The API's JSON: snake_case names, and enumerations as words.</summary>
internal static class Json
{
    public static IResult Result(object value) => Results.Json(value, SnakeCaseJson.Strict);

    /// <summary>A number rounded for display, or null where JSON has no way to write it.</summary>
    public static double? Rounded(double value, int decimals) => double.IsFinite(value) ? Math.Round(value, decimals) : null;

    /// <summary>Reads a request's body whatever its content type, which curl and MATLAB leave at their defaults.</summary>
    /// <exception cref="InputException">The body is not like <paramref name="example"/>.</exception>
    public static async Task<T> ReadAsync<T>(HttpRequest request, string example)
    {
        try
        {
            return await JsonSerializer.DeserializeAsync<T>(request.Body, SnakeCaseJson.Strict, request.HttpContext.RequestAborted)
                ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            string place = error.Path is null or "$" ? "" : $" at {error.Path.TrimStart('$', '.')}";
            throw new InputException($"The request's body is wrong{place}. Send JSON such as {example}.", error);
        }
    }
}
