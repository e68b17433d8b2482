using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>OpenAI Chat Completions, and the hosts that copy it.</summary>
internal sealed class ChatWire : Wire
{
    private static readonly ToolDeclarations Declarations = new(static (json, tool) => ToolDeclarations.WriteFunction(json, tool, SchemaDialect.OpenAI.ForTool(tool)));

    public static ChatWire Instance { get; } = new();

    public override WireFormat Format => WireFormat.ChatCompletions;

    public override string Suffix => "-chat";

    public override string Path(string basePath, WireRequest request) => basePath + "/chat/completions";

    public override bool NeedsUserLast(WireRequest request) => request.Host.Has(HostTraits.UserLast) || request.Messages.Count == 0;

    public override bool AcceptsCallId(string id, WireRequest request) =>
        request.Host.Has(HostTraits.ShortIds) ? WireNames.IsShortId(id)
        : request.Model.StartsWith("anthropic/", StringComparison.Ordinal) ? base.AcceptsCallId(id, request)
        : id.Length > 0 && (id.Length <= 40 || !request.IsOpenAI);

    public override string? Refuse(Media media, WireRequest request) => MediaRules.RefuseKind(media, request.Host.Traits) ?? media switch
    {
        { Kind: MediaKind.Document, Url: not null } => "Chat Completions takes no document by URL, so pass its bytes",
        { Kind: not MediaKind.Document, FileId: not null } => "Chat Completions takes only documents by file id",
        { Kind: MediaKind.Document, FileId: null, MediaType: not MediaRules.Pdf } when !MediaRules.IsText(media) => "Chat Completions takes only PDF and text documents",
        { Kind: MediaKind.Audio } when request.IsOpenAI && ChatMessages.AudioFormat(media) is not ("wav" or "mp3") => "it takes only WAV and MP3 audio",
        _ => request.IsOpenAI ? MediaRules.RefuseRareImage(media) : null,
    };

    // Most servers enforce a schema with a grammar, under which a model cannot call a tool.
    public override SchemaForm? NativeOutput(ToolDefinition output, WireRequest request) =>
        !request.Host.Has(HostTraits.JsonModeOnly) && (request.Tools.Count == 0 || request.IsOpenAI || request.Host.Has(HostTraits.SchemaWithTools))
            ? SchemaDialect.OpenAI.ForOutput(output)
            : null;

    public override void WriteHistory(RequestBody body, WireRequest request) => new ChatMessages(body, request).Write();

    public override void WriteSettings(RequestBody body, WireRequest request)
    {
        Utf8JsonWriter json = body.Json;
        json.WriteString("model"u8, request.Model);
        if (request.IsStreamed)
        {
            json.WriteBoolean("stream"u8, true);
            if (!request.Host.Has(HostTraits.UsageUnasked))
            {
                json.WriteRaw("stream_options"u8, """{"include_usage":true}"""u8);
            }
        }

        request.WriteSampling(json, request.IsOpenAI || OpenAIModels.Reasons(request.Model) ? "max_completion_tokens"u8 : "max_tokens"u8, OpenAIModels.TakesTemperature(request));
        WriteThinking(json, request);
        WriteTools(json, request);
        WriteHostedTools(json, request);
        WriteOutput(json, request);
        if (request.Host.Has(HostTraits.OpenAI) && MediaRules.Any(request.Messages, static media => media.Kind == MediaKind.Audio))
        {
            json.WriteRaw("modalities"u8, """["text"]"""u8);
        }
    }

    public override ReplyReader CreateReader(WireRequest request) => new ChatReader(request);

    public override void ReadHistory(JsonElement json, HistoryDraft history) => ChatHistory.Read(json, history);

    private static void WriteThinking(Utf8JsonWriter json, WireRequest request)
    {
        ThinkingLevel? level = request.Settings.Thinking;
        string? effort = ReasoningEffort.For(request);
        switch (request.Host.Thinking)
        {
            case ThinkingStyle.Switch when level == ThinkingLevel.Off || request.Choice is { RequiresCall: true }:
                json.WriteRaw("thinking"u8, """{"type":"disabled"}"""u8);
                return;
            case ThinkingStyle.Switch when level is not null:
                json.WriteRaw("thinking"u8, """{"type":"enabled"}"""u8);
                break;
            case ThinkingStyle.Nested when effort is not null:
                json.WriteStartObject("reasoning"u8);
                json.WriteString("effort"u8, effort);
                json.WriteEndObject();
                return;
        }

        json.WriteIfAny("reasoning_effort"u8, effort);
    }

    private static void WriteTools(Utf8JsonWriter json, WireRequest request)
    {
        if (request.Tools.Count == 0)
        {
            return;
        }

        json.WriteStartArray("tools"u8);
        Declarations.WriteAll(json, request, request.Settings.Cache is { Tools: true } && request.Host.Has(HostTraits.CacheMarkers));
        json.WriteEndArray();
        OpenAIToolChoice.Write(json, request);
    }

    private static void WriteHostedTools(Utf8JsonWriter json, WireRequest request)
    {
        if (request.Settings.CodeExecution == true || (request.Settings.WebSearch == true && !request.Host.Has(HostTraits.SearchOptions)))
        {
            throw request.Unsupported($"the setting {(request.Settings.CodeExecution == true ? "CodeExecution" : "WebSearch")} on Chat Completions.");
        }

        if (request.Settings.WebSearch == true)
        {
            json.WriteRaw("web_search_options"u8, "{}"u8);
        }
    }

    private static void WriteOutput(Utf8JsonWriter json, WireRequest request)
    {
        if (request.Output?.Native is { } form)
        {
            json.WritePropertyName("response_format"u8);
            json.WriteStartTyped("json_schema"u8);
            json.WriteStartObject("json_schema"u8);
            request.Output.WriteNamedSchema(json, form);
            json.WriteEndObject();
            json.WriteEndObject();
        }
        else if (request.Output is not null && request.Tools.Count == 0 && !SchemaDialect.OpenAI.ForOutput(request.Output.Format.Definition).IsWrapped)
        {
            json.WriteRaw("response_format"u8, """{"type":"json_object"}"""u8);
        }
    }
}
