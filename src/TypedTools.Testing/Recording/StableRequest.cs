using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace TypedTools.Testing;

/// <summary>
/// Writes a request so that it is small and the same in each run. Base64 media becomes its hash, and call ids become their rank,
/// since a run makes them up at random where a provider sends none.
/// </summary>
internal sealed class StableRequest
{
    private const int LongestBlob = 2048;

    private readonly Utf8JsonWriter _writer;
    private readonly List<string> _callIds = [];

    private StableRequest(Utf8JsonWriter writer) => _writer = writer;

    public static void Write(Utf8JsonWriter writer, JsonElement body) => new StableRequest(writer).Write(body, "", "");

    private static bool IsBlob(string text) =>
        text.Length > LongestBlob && (text.StartsWith("data:", StringComparison.Ordinal) || text.All(symbol => char.IsAsciiLetterOrDigit(symbol) || "+/=-_".Contains(symbol)));

    /// <summary>Where each wire keeps them.</summary>
    private static bool IsCallId(string owner, string name) => (owner, name)
        is ("tool_calls" or "content" or "functionCall" or "functionResponse", "id") or ("messages", "tool_call_id") or ("content", "tool_use_id") or ("input", "call_id");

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
                _writer.WriteStringValue(Stable(value.GetString()!, owner, name));
                break;
            default:
                value.WriteTo(_writer);
                break;
        }
    }

    private void WriteMember(JsonProperty property, string owner)
    {
        // A tool's own arguments and results may use the same names.
        if (property is { Name: "input" or "args" or "arguments" or "response", Value.ValueKind: JsonValueKind.Object })
        {
            property.Value.WriteTo(_writer);
        }
        else
        {
            Write(property.Value, owner, property.Name);
        }
    }

    private string Stable(string text, string owner, string name)
    {
        if (!IsCallId(owner, name))
        {
            return IsBlob(text) ? "sha256:" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text))) : text;
        }

        if (!_callIds.Contains(text))
        {
            _callIds.Add(text);
        }

        return $"call #{_callIds.IndexOf(text) + 1}";
    }
}
