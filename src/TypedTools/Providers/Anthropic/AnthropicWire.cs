using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Anthropic Messages.</summary>
internal sealed class AnthropicWire : Wire
{
    public static AnthropicWire Instance { get; } = new();

    public override WireFormat Format => WireFormat.Anthropic;

    public override string OwnerSuffix => "-anthropic";

    public override string KeyHeader => "x-api-key";

    public override string Path(string basePath, WireRequest request) =>
        basePath.EndsWith("/v1", StringComparison.Ordinal) ? basePath + "/messages" : basePath + "/v1/messages";

    public override void AddHeaders(ProviderMessage message, WireRequest request)
    {
        message.SetHeader("anthropic-version", message.GetHeader("anthropic-version") ?? "2023-06-01");
        if (MediaRules.Any(request.Messages, static media => media.FileId is not null))
        {
            AddBeta(message, "files-api-2025-04-14");
        }

        if (ClaudeThinking.DropsStaleBlocks(request, new ClaudeModel(request.Model)))
        {
            AddBeta(message, "thinking-binding-controls-2026-08-01");
        }
    }

    public override bool CanForceCall(WireRequest request) => new ClaudeModel(request.Model).TakesForcedCalls;

    public override string? Refuse(Media media, WireRequest request) => media switch
    {
        { Kind: MediaKind.Audio } => "it takes no audio",
        { Kind: MediaKind.Document, Url: not null, MediaType: not (null or MediaRules.Pdf) } =>
            "it takes only PDF documents by URL",
        { Kind: MediaKind.Document, Url: null, FileId: null } when !MediaRules.IsPdfOrText(media) =>
            "it takes only PDF and text documents",
        _ => MediaRules.RefuseRareImage(media),
    };

    public override SchemaForm? NativeOutput(ToolDefinition output, WireRequest request)
    {
        if (!new ClaudeModel(request.Model).TakesSchemas)
        {
            return null;
        }

        SchemaForm form = SchemaDialect.Anthropic.ForOutput(output);
        return new StrictBudget().Allows(form) ? form : null;
    }

    public override void WriteHistory(RequestBody body, WireRequest request) =>
        new AnthropicMessages(body, request).Write();

    public override void WriteSettings(RequestBody body, WireRequest request)
    {
        Utf8JsonWriter json = body.Json;
        var model = new ClaudeModel(request.Model);
        var thinking = new ClaudeThinking(request, model);
        json.WriteString("model"u8, request.Model);
        json.WriteBoolean("stream"u8, request.IsStreamed);
        int maxTokens = request.Settings.MaxOutputTokens ?? (model.DefaultMaxTokens + thinking.ExtraTokens);
        json.WriteNumber("max_tokens"u8, maxTokens);
        if (request.Settings.Temperature is { } temperature && model.TakesTemperature && !thinking.IsAskedFor)
        {
            // The other wires go up to 2.
            json.WriteNumber("temperature"u8, Math.Min(temperature, 1));
        }

        thinking.Write(json);
        WriteOutputConfig(json, request.Output?.Native, thinking.Effort);
        AnthropicTools.Write(json, request, model);
    }

    public override ReplyReader CreateReader(WireRequest request) => new AnthropicReader(request);

    public override void ReadHistory(JsonElement json, HistoryDraft history) => AnthropicHistory.Read(json, history);

    private static void AddBeta(ProviderMessage message, string name)
    {
        string? earlier = message.GetHeader("anthropic-beta");
        message.SetHeader("anthropic-beta", $"{earlier},{name}".TrimStart(','));
    }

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
