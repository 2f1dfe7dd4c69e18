using System.Text.Json;
using System.Text.Json.Serialization;

namespace ElaaLab.Studies.Trials;

/// <summary>Stores a run of elements as people write it: <c>"75-80"</c>.</summary>
internal sealed class ElementRangeText : JsonConverter<ElementRange>
{
    public override ElementRange Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        ElementRange.TryParse(reader.GetString(), null, out ElementRange range) && range.Last <= ArrayGeometry.MaxElements
            ? range
            : throw new JsonException();

    public override void Write(Utf8JsonWriter writer, ElementRange value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());
}
