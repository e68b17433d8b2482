using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>One way to declare a tool. Each tool's declaration is written once, and then only copied.</summary>
/// <param name="write">Writes the properties of a declaration.</param>
internal sealed class ToolDeclarations(Action<Utf8JsonWriter, ToolDefinition> write)
{
    public static ReadOnlySpan<byte> CacheMarker => """{"type":"ephemeral"}"""u8;

    /// <summary>Writes the name, the description and the schema.</summary>
    public static void WriteSignature(
        Utf8JsonWriter json,
        ToolDefinition tool,
        ReadOnlySpan<byte> schemaName,
        SchemaForm form)
    {
        json.WriteString("name"u8, WireNames.Legal(tool.Name));
        json.WriteIfAny("description"u8, tool.Description);
        json.WriteRaw(schemaName, form.Json);
    }

    /// <summary>Writes a declaration as Chat Completions and Ollama have it.</summary>
    public static void WriteFunction(Utf8JsonWriter json, ToolDefinition tool, SchemaForm form)
    {
        json.WriteString("type"u8, "function"u8);
        json.WriteStartObject("function"u8);
        WriteSignature(json, tool, "parameters"u8, form);
        if (form.IsStrict)
        {
            json.WriteBoolean("strict"u8, true);
        }

        json.WriteEndObject();
    }

    public void WriteAll(Utf8JsonWriter json, WireRequest request, bool cacheLast = false)
    {
        for (int i = 0; i < request.Tools.Count; i++)
        {
            bool isLast = i == request.Tools.Count - 1;
            Write(json, request.Tools[i].Definition, request, cache: cacheLast && isLast);
        }
    }

    public void Write(Utf8JsonWriter json, ToolDefinition tool, WireRequest request, bool cache)
    {
        byte[] declaration = tool.Forms.GetOrAdd(
            this,
            (Owner: this, Tool: tool, Request: request),
            static state => state.Owner.Declare(state.Tool, state.Request));
        if (cache)
        {
            json.WriteStartObject();
            json.WriteProperties(declaration);
            json.WriteRaw("cache_control"u8, CacheMarker);
            json.WriteEndObject();
        }
        else
        {
            json.WriteRawValue(declaration, skipInputValidation: true);
        }
    }

    private byte[] Declare(ToolDefinition tool, WireRequest request)
    {
        if (SchemaDialect.Portable.ForTool(tool).IsWrapped)
        {
            throw request.Unsupported($"the tool '{tool.Name}', whose schema does not describe an object.");
        }

        return RawJson.Build(json =>
        {
            json.WriteStartObject();
            write(json, tool);
            json.WriteEndObject();
        });
    }
}
