using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>
/// OpenAI Responses, used without state: the provider stores nothing, and reasoning comes back encrypted.
/// </summary>
internal sealed class ResponsesWire : Wire
{
    private static readonly ToolDeclarations Declarations = new(Declare);

    public static ResponsesWire Instance { get; } = new();

    public override WireFormat Format => WireFormat.Responses;

    public override string OwnerSuffix => "-responses";

    public override string Path(string basePath, WireRequest request) => basePath + "/responses";

    public override bool NeedsUserLast(WireRequest request) => request.Messages.Count == 0;

    public override string? Refuse(Media media, WireRequest request)
    {
        if (media.Kind == MediaKind.Audio)
        {
            return "Responses takes no audio";
        }

        return request.IsOpenAI ? MediaRules.RefuseRareImage(media) : null;
    }

    public override SchemaForm? NativeOutput(ToolDefinition output, WireRequest request) =>
        SchemaDialect.OpenAI.ForOutput(output);

    public override void WriteHistory(RequestBody body, WireRequest request) =>
        new ResponsesItems(body, request).Write();

    public override void WriteSettings(RequestBody body, WireRequest request)
    {
        Utf8JsonWriter json = body.Json;
        json.WriteString("model"u8, request.Model);
        json.WriteBoolean("stream"u8, request.IsStreamed);
        json.WriteBoolean("store"u8, false);
        request.WriteSampling(json, "max_output_tokens"u8, OpenAIModels.TakesTemperature(request));
        WriteThinking(json, request);
        WriteTools(json, request);
        WriteOutput(json, request);
    }

    public override ReplyReader CreateReader(WireRequest request) => new ResponsesReader(request);

    public override void ReadHistory(JsonElement json, HistoryDraft history) => ResponsesHistory.Read(json, history);

    private static void Declare(Utf8JsonWriter json, ToolDefinition tool)
    {
        SchemaForm form = SchemaDialect.OpenAI.ForTool(tool);
        json.WriteString("type"u8, "function"u8);
        ToolDeclarations.WriteSignature(json, tool, "parameters"u8, form);
        json.WriteBoolean("strict"u8, form.IsStrict);
    }

    private static void WriteThinking(Utf8JsonWriter json, WireRequest request)
    {
        if (!OpenAIModels.NeverReasons(request.Model))
        {
            json.WriteRaw("include"u8, """["reasoning.encrypted_content"]"""u8);
        }

        if (ReasoningEffort.For(request) is { } effort)
        {
            json.WriteStartObject("reasoning"u8);
            json.WriteString("effort"u8, effort);
            if (request.Settings.Thinking != ThinkingLevel.Off)
            {
                json.WriteString("summary"u8, "auto"u8);
            }

            json.WriteEndObject();
        }
    }

    private static void WriteTools(Utf8JsonWriter json, WireRequest request)
    {
        if (!request.HasAnyTools)
        {
            return;
        }

        json.WriteStartArray("tools"u8);
        Declarations.WriteAll(json, request);
        request.WriteHostedTools(
            json,
            webSearch: """{"type":"web_search"}"""u8,
            codeExecution: """{"type":"code_interpreter","container":{"type":"auto"}}"""u8);
        json.WriteEndArray();
        OpenAIToolChoice.Write(json, request);
    }

    private static void WriteOutput(Utf8JsonWriter json, WireRequest request)
    {
        if (request.Output?.Native is not { } form)
        {
            return;
        }

        json.WriteStartObject("text"u8);
        json.WritePropertyName("format"u8);
        json.WriteStartTyped("json_schema"u8);
        request.Output.WriteNamedSchema(json, form);
        json.WriteEndObject();
        json.WriteEndObject();
    }
}
