using System.Text;
using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>
/// How one request asks for structured output, and how the answer gets back to the shape that the caller asked for.
/// </summary>
internal sealed class OutputPlan(OutputFormat format, WireRequest request)
{
    private const string Fence = "```";

    public OutputFormat Format { get; } = format;

    /// <summary>The schema that the provider enforces, or null if the model is only told about it.</summary>
    public SchemaForm? Native { get; } = request.Wire.NativeOutput(format.Definition, request);

    public string? AddTo(string? instructions)
    {
        if (Native is not null)
        {
            return instructions;
        }

        const string How = "as one JSON value that matches this JSON Schema, with no other text and no code fence.";
        string when = request.Tools.Count > 0 ? "Call tools as you need. Give your final answer" : "Answer";
        string ask = $"{when} {How} {Format.Description}".TrimEnd();
        string separator = instructions is null ? "" : "\n\n";
        string schema = Encoding.UTF8.GetString(Format.Schema.Span);
        return $"{instructions}{separator}{ask}\n{schema}";
    }

    /// <summary>Writes the name, description, schema and strictness as both OpenAI wires have them.</summary>
    public void WriteNamedSchema(Utf8JsonWriter json, SchemaForm form)
    {
        json.WriteString("name"u8, WireNames.Legal(Format.Name));
        json.WriteIfAny("description"u8, Format.Description);
        json.WriteRaw("schema"u8, form.Json);
        json.WriteBoolean("strict"u8, form.IsStrict);
    }

    public string Restore(string answer)
    {
        if (Native is null)
        {
            return Unfence(answer);
        }

        ReadOnlySpan<byte> json = Encoding.UTF8.GetBytes(answer);
        if (!JsonSyntax.IsObject(json))
        {
            return answer;
        }

        if (Native.IsWrapped && json.IndexOf("\"value\""u8) >= 0)
        {
            ReadOnlySpan<byte> value = RawJson.Find(json, "value"u8);
            json = value.IsEmpty ? "null"u8 : value;
        }

        // A generated reader takes null for a default by itself.
        bool isImported = Format.GetType() == typeof(OutputFormat);
        if (Native.AddsNulls && isImported)
        {
            json = AddedNulls.Remove(json, Format.Definition);
        }

        return Encoding.UTF8.GetString(json);
    }

    private static string Unfence(string answer)
    {
        int open = answer.IndexOf(Fence, StringComparison.Ordinal);
        if (open < 0)
        {
            return answer;
        }

        int start = answer.IndexOf('\n', open);
        int end = answer.LastIndexOf(Fence, StringComparison.Ordinal);
        if (start < 0 || end <= start)
        {
            return answer;
        }

        string inner = answer[start..end].Trim();
        return JsonSyntax.IsValue(Encoding.UTF8.GetBytes(inner)) ? inner : answer;
    }
}
