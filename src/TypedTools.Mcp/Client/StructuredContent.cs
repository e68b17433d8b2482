using System.Text;
using System.Text.Json;

namespace TypedTools.Mcp;

/// <summary>Finds what a model would miss if it read only a result's text.</summary>
internal static class StructuredContent
{
    private const string TextPlaceholder = "[the text above]";

    /// <summary>Returns the value as text for the model, or null if the parts say it already.</summary>
    public static string? MissingFrom(List<ContentPart> parts, JsonElement value)
    {
        var text = new ResultText(parts);
        if (IsEmpty(value) || text.Holds(value) || IsWrapperHeldBy(text, value))
        {
            return null;
        }

        ReadOnlyMemory<byte> utf8 = JsonBytes.Write(writer => WriteWithout(text, value, writer));
        return Encoding.UTF8.GetString(utf8.Span);
    }

    private static bool IsEmpty(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => true,
        JsonValueKind.Object => value.GetPropertyCount() == 0,
        _ => false,
    };

    // The SDKs put a result that is no object under "result". Servers that wrap by hand choose other names.
    private static bool IsWrapperHeldBy(ResultText text, JsonElement value) =>
        value.ValueKind == JsonValueKind.Object
        && value.GetPropertyCount() == 1
        && text.Holds(value.EnumerateObject().Single().Value);

    private static void WriteWithout(ResultText text, JsonElement value, Utf8JsonWriter writer)
    {
        if (IsWorthReplacing(value) && text.Is(value))
        {
            writer.WriteStringValue(TextPlaceholder);
        }
        else if (value.ValueKind == JsonValueKind.Object)
        {
            writer.WriteStartObject();
            foreach (JsonProperty member in value.EnumerateObject())
            {
                writer.WritePropertyName(member.Name);
                WriteWithout(text, member.Value, writer);
            }

            writer.WriteEndObject();
        }
        else if (value.ValueKind == JsonValueKind.Array)
        {
            writer.WriteStartArray();
            foreach (JsonElement item in value.EnumerateArray())
            {
                WriteWithout(text, item, writer);
            }

            writer.WriteEndArray();
        }
        else
        {
            value.WriteTo(writer);
        }
    }

    private static bool IsWorthReplacing(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => !value.ValueEquals(""),
        JsonValueKind.Object => value.GetPropertyCount() > 0,
        JsonValueKind.Array => value.GetArrayLength() > 0,
        _ => false,
    };
}
