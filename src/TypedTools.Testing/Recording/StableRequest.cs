using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace TypedTools.Testing;

/// <summary>
/// Writes a request so that it is small and the same in each run. Base64 media becomes its hash, and call ids become
/// their rank, since a run makes them up at random where a provider sends none.
/// </summary>
internal sealed class StableRequest
{
    private const int LongestBlob = 2048;

    private readonly Utf8JsonWriter _writer;
    private readonly List<string> _callIds = [];

    private StableRequest(Utf8JsonWriter writer) => _writer = writer;

    public static void Write(Utf8JsonWriter writer, JsonElement body) =>
        new StableRequest(writer).Write(body, owner: "", name: "");

    private static bool IsBlob(string text)
    {
        if (text.Length <= LongestBlob)
        {
            return false;
        }

        return text.StartsWith("data:", StringComparison.Ordinal) || text.All(IsBase64Symbol);
    }

    private static bool IsBase64Symbol(char symbol) => char.IsAsciiLetterOrDigit(symbol) || "+/=-_".Contains(symbol);

    private static string Hash(string text) =>
        "sha256:" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>Where each wire keeps them.</summary>
    private static bool IsCallId(string owner, string name) => name switch
    {
        "id" => owner is "tool_calls" or "content" or "functionCall" or "functionResponse",
        "tool_call_id" => owner == "messages",
        "tool_use_id" => owner == "content",
        "call_id" => owner == "input",
        _ => false,
    };

    private void Write(JsonElement value, string owner, string name)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                _writer.WriteStartObject();
                foreach (JsonProperty property in value.EnumerateObject())
                {
                    _writer.WritePropertyName(property.Name);
                    WriteMember(property, name);
                }

                _writer.WriteEndObject();
                break;
            case JsonValueKind.Array:
                _writer.WriteStartArray();
                foreach (JsonElement item in value.EnumerateArray())
                {
                    Write(item, owner, name);
                }

                _writer.WriteEndArray();
                break;
            case JsonValueKind.String:
                string stable = Stabilize(value.GetString()!, owner, name);
                _writer.WriteStringValue(stable);
                break;
            default:
                value.WriteTo(_writer);
                break;
        }
    }

    private void WriteMember(JsonProperty property, string owner)
    {
        // A tool's own arguments and results may use the same names.
        bool isToolData = property.Name is "input" or "args" or "arguments" or "response";
        if (isToolData && property.Value.ValueKind == JsonValueKind.Object)
        {
            property.Value.WriteTo(_writer);
        }
        else
        {
            Write(property.Value, owner, property.Name);
        }
    }

    private string Stabilize(string text, string owner, string name)
    {
        if (!IsCallId(owner, name))
        {
            return IsBlob(text) ? Hash(text) : text;
        }

        if (!_callIds.Contains(text))
        {
            _callIds.Add(text);
        }

        int rank = _callIds.IndexOf(text) + 1;
        return $"call #{rank}";
    }
}
