using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>OpenAI Chat Completions, and the hosts that copy it.</summary>
internal sealed class ChatWire : Wire
{
    private const int LongestOpenAICallId = 40;

    private static readonly ToolDeclarations Declarations = new(Declare);

    public static ChatWire Instance { get; } = new();

    public override WireFormat Format => WireFormat.ChatCompletions;

    public override string OwnerSuffix => "-chat";

    public override string Path(string basePath, WireRequest request) => basePath + "/chat/completions";

    public override bool NeedsUserLast(WireRequest request) =>
        request.Host.Has(HostTraits.UserLast) || request.Messages.Count == 0;

    public override bool AcceptsCallId(string id, WireRequest request)
    {
        if (request.Host.Has(HostTraits.ShortIds))
        {
            return WireNames.IsShortId(id);
        }

        if (request.Model.StartsWith("anthropic/", StringComparison.Ordinal))
        {
            return base.AcceptsCallId(id, request);
        }

        return id.Length > 0 && (id.Length <= LongestOpenAICallId || !request.IsOpenAI);
    }

    public override string? Refuse(Media media, WireRequest request)
    {
        string? reason = MediaRules.RefuseKind(media, request.Host.Traits) ?? RefuseOnAnyHost(media);
        if (reason is null && request.IsOpenAI)
        {
            return RefuseOnOpenAI(media);
        }

        return reason;
    }

    public override SchemaForm? NativeOutput(ToolDefinition output, WireRequest request)
    {
        if (request.Host.Has(HostTraits.JsonModeOnly))
        {
            return null;
        }

        // Most servers enforce a schema with a grammar, under which a model cannot call a tool.
        bool blocksTools = request.Tools.Count > 0
            && !request.IsOpenAI
            && !request.Host.Has(HostTraits.SchemaWithTools);
        return blocksTools ? null : SchemaDialect.OpenAI.ForOutput(output);
    }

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

        request.WriteSampling(json, CapName(request), OpenAIModels.TakesTemperature(request));
        WriteThinking(json, request);
        WriteTools(json, request);
        WriteHostedTools(json, request);
        WriteOutput(json, request);
        if (request.Host.Has(HostTraits.OpenAI) && MediaRules.HasAudio(request.Messages))
        {
            json.WriteRaw("modalities"u8, """["text"]"""u8);
        }
    }

    public override ReplyReader CreateReader(WireRequest request) => new ChatReader(request);

    public override void ReadHistory(JsonElement json, HistoryDraft history) => ChatHistory.Read(json, history);

    private static void Declare(Utf8JsonWriter json, ToolDefinition tool) =>
        ToolDeclarations.WriteFunction(json, tool, SchemaDialect.OpenAI.ForTool(tool));

    private static string? RefuseOnAnyHost(Media media) => media switch
    {
        { Kind: MediaKind.Document, Url: not null } =>
            "Chat Completions takes no document by URL, so pass its bytes",
        { Kind: not MediaKind.Document, FileId: not null } =>
            "Chat Completions takes only documents by file id",
        { Kind: MediaKind.Document, FileId: null } when !MediaRules.IsPdfOrText(media) =>
            "Chat Completions takes only PDF and text documents",
        _ => null,
    };

    private static string? RefuseOnOpenAI(Media media)
    {
        if (media.Kind == MediaKind.Audio && ChatMessages.AudioFormat(media) is not ("wav" or "mp3"))
        {
            return "it takes only WAV and MP3 audio";
        }

        return MediaRules.RefuseRareImage(media);
    }

    private static ReadOnlySpan<byte> CapName(WireRequest request) =>
        request.IsOpenAI || OpenAIModels.Reasons(request.Model) ? "max_completion_tokens"u8 : "max_tokens"u8;

    private static void WriteThinking(Utf8JsonWriter json, WireRequest request)
    {
        ThinkingLevel? level = request.Settings.Thinking;
        string? effort = ReasoningEffort.For(request);
        switch (request.Host.Thinking)
        {
            case ThinkingStyle.Switch when level == ThinkingLevel.Off || request.RequiresCall:
                json.WriteRaw("thinking"u8, """{"type":"disabled"}"""u8);
                break;
            case ThinkingStyle.Switch when level is not null:
                json.WriteRaw("thinking"u8, """{"type":"enabled"}"""u8);
                json.WriteIfAny("reasoning_effort"u8, effort);
                break;
            case ThinkingStyle.Nested when effort is not null:
                json.WriteStartObject("reasoning"u8);
                json.WriteString("effort"u8, effort);
                json.WriteEndObject();
                break;
            default:
                json.WriteIfAny("reasoning_effort"u8, effort);
                break;
        }
    }

    private static void WriteTools(Utf8JsonWriter json, WireRequest request)
    {
        if (request.Tools.Count == 0)
        {
            return;
        }

        bool cacheLast = request.Settings.Cache is { Tools: true } && request.Host.Has(HostTraits.CacheMarkers);
        json.WriteStartArray("tools"u8);
        Declarations.WriteAll(json, request, cacheLast);
        json.WriteEndArray();
        OpenAIToolChoice.Write(json, request);
    }

    private static void WriteHostedTools(Utf8JsonWriter json, WireRequest request)
    {
        if (request.Settings.CodeExecution == true)
        {
            throw request.Unsupported("the setting CodeExecution on Chat Completions.");
        }

        if (request.Settings.WebSearch != true)
        {
            return;
        }

        if (!request.Host.Has(HostTraits.SearchOptions))
        {
            throw request.Unsupported("the setting WebSearch on Chat Completions.");
        }

        json.WriteRaw("web_search_options"u8, "{}"u8);
    }

    private static void WriteOutput(Utf8JsonWriter json, WireRequest request)
    {
        if (request.Output is not { } output)
        {
            return;
        }

        if (output.Native is { } form)
        {
            json.WritePropertyName("response_format"u8);
            json.WriteStartTyped("json_schema"u8);
            json.WriteStartObject("json_schema"u8);
            output.WriteNamedSchema(json, form);
            json.WriteEndObject();
            json.WriteEndObject();
        }
        else if (request.Tools.Count == 0 && IsObject(output.Format))
        {
            json.WriteRaw("response_format"u8, """{"type":"json_object"}"""u8);
        }
    }

    private static bool IsObject(OutputFormat format) => !SchemaDialect.OpenAI.ForOutput(format.Definition).IsWrapped;
}
