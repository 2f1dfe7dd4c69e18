using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ElaaLab.Files;

/// <summary>JSON as ElaaLab writes it: snake_case keys, enumerations as words, and letters of any script as they are.</summary>
public static class SnakeCaseJson
{
    /// <summary>Refuses a missing value that is required, and passes over keys that it does not know.</summary>
    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false) },
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>Also refuses keys that it does not know, and nesting deeper than 16 levels.</summary>
    public static JsonSerializerOptions Strict { get; } =
        new(Options) { UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow, MaxDepth = 16 };
}
