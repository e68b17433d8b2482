using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Anthropic Messages.</summary>
internal sealed class AnthropicWire : Wire
{
    private const int LeastBudget = 1024;

    public static AnthropicWire Instance { get; } = new();

    public override WireFormat Format => WireFormat.Anthropic;

    public override string Suffix => "-anthropic";

    public override string KeyHeader => "x-api-key";

    public override string Path(string basePath, WireRequest request) => basePath + (basePath.EndsWith("/v1", StringComparison.Ordinal) ? "/messages" : "/v1/messages");

    public override void AddHeaders(ProviderMessage message, WireRequest request)
    {
        message.SetHeader("anthropic-version", message.GetHeader("anthropic-version") ?? "2023-06-01");
        if (MediaRules.Any(request.Messages, static media => media.FileId is not null))
        {
            message.SetHeader("anthropic-beta", $"{message.GetHeader("anthropic-beta")},files-api-2025-04-14".TrimStart(','));
        }
    }

    public override string? Refuse(Media media, WireRequest request) => media switch
    {
        { Kind: MediaKind.Audio } => "it takes no audio",
        { Kind: MediaKind.Document, Url: not null, MediaType: not (null or MediaRules.Pdf) } => "it takes only PDF documents by URL",
        { Kind: MediaKind.Document, Url: null, FileId: null, MediaType: not MediaRules.Pdf } when !MediaRules.IsText(media) => "it takes only PDF and text documents",
        _ => MediaRules.RefuseRareImage(media),
    };

    public override SchemaForm? NativeOutput(ToolDefinition output, WireRequest request) =>
        new ClaudeModel(request.Model).TakesSchemas && SchemaDialect.Anthropic.ForOutput(output) is var form && new StrictBudget().TryTake(form) ? form : null;

    public override void WriteHistory(RequestBody body, WireRequest request) => new AnthropicMessages(body, request).Write();

    public override void WriteSettings(RequestBody body, WireRequest request)
    {
        Utf8JsonWriter json = body.Json;
        var model = new ClaudeModel(request.Model);
        ThinkingLevel? level = ThinkingFor(request, model);
        int budget = level is { } thinking && !model.ThinksAdaptively ? Budget(thinking, request) : 0;
        json.WriteString("model"u8, request.Model);
        json.WriteBoolean("stream"u8, request.IsStreamed);
        json.WriteNumber("max_tokens"u8, request.Settings.MaxOutputTokens ?? (model.DefaultMaxTokens + (level is null ? 0 : WireRequest.ThinkingBudget(level.Value))));
        request.WriteSampling(json, default, model.TakesTemperature && level is null);
        if (level is not null)
        {
            json.WritePropertyName("thinking"u8);
            json.WriteStartTyped(budget > 0 ? "enabled"u8 : "adaptive"u8);
            if (budget > 0)
            {
                json.WriteNumber("budget_tokens"u8, budget);
            }

            json.WriteEndObject();
        }

        WriteOutputConfig(json, request.Output?.Native, level is null || budget > 0 ? null : OpenAIModels.Word(level.Value));
        AnthropicTools.Write(json, request, model);
    }

    public override ReplyReader CreateReader(WireRequest request) => new AnthropicReader(request);

    public override void ReadHistory(JsonElement json, HistoryDraft history) => AnthropicHistory.Read(json, history);

    /// <summary>The level to think at, or null. A forced call rules thinking out, and so does a tool loop that began without a budget.</summary>
    private static ThinkingLevel? ThinkingFor(WireRequest request, ClaudeModel model)
    {
        if (request.Settings.Thinking is null or ThinkingLevel.Off || !model.Thinks || request.Choice is { RequiresCall: true })
        {
            return null;
        }

        Message? firstOfLoop = null;
        bool inLoop = false;
        foreach (Message message in request.Messages)
        {
            if (message.Role == Role.Assistant)
            {
                firstOfLoop = message.ToolCalls.Count == 0 ? null : inLoop ? firstOfLoop : message;
                inLoop = firstOfLoop is not null;
            }
            else if (message.Role == Role.User)
            {
                inLoop = false;
            }
        }

        return model.ThinksAdaptively || !inLoop || firstOfLoop!.Parts.Any(part => part is ReasoningPart && request.Owns(part)) ? request.Settings.Thinking : null;
    }

    private static int Budget(ThinkingLevel level, WireRequest request) => request.Settings.MaxOutputTokens switch
    {
        null => WireRequest.ThinkingBudget(level),
        <= LeastBudget => throw request.Unsupported($"thinking with a MaxOutputTokens of {LeastBudget} or less, which is the least that it may think for."),
        int cap => Math.Clamp(cap / 2, LeastBudget, WireRequest.ThinkingBudget(level)),
    };

    private static void WriteOutputConfig(Utf8JsonWriter json, SchemaForm? form, string? effort)
    {
        if (form is null && effort is null)
        {
            return;
        }

        json.WriteStartObject("output_config"u8);
        json.WriteIfAny("effort"u8, effort);
        if (form is not null)
        {
            json.WritePropertyName("format"u8);
            json.WriteStartTyped("json_schema"u8);
            json.WriteRaw("schema"u8, form.Json);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}
