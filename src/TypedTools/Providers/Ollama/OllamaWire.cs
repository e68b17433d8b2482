using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Ollama's native chat.</summary>
internal sealed class OllamaWire : Wire
{
    private static readonly ToolDeclarations Declarations = new(Declare);

    public static OllamaWire Instance { get; } = new();

    public override WireFormat Format => WireFormat.Ollama;

    public override string OwnerSuffix => "-ollama";

    public override string Path(string basePath, WireRequest request)
    {
        // Other libraries read the same variable, and want it to end in /v1 or /api.
        if (basePath.EndsWith("/api", StringComparison.Ordinal))
        {
            return basePath + "/chat";
        }

        string root = basePath.EndsWith("/v1", StringComparison.Ordinal) ? basePath[..^"/v1".Length] : basePath;
        return root + "/api/chat";
    }

    public override string? Refuse(Media media, WireRequest request)
    {
        if (MediaRules.RefuseKind(media, HostTraits.Images) is { } reason)
        {
            return reason;
        }

        return MediaRules.IsInline(media) ? null : "it takes an image only as bytes";
    }

    public override bool CanForceCall(WireRequest request) => false;

    // The schema is enforced with a grammar, under which a model cannot call a tool.
    public override SchemaForm? NativeOutput(ToolDefinition output, WireRequest request) =>
        OffersTools(request) ? null : SchemaDialect.Portable.ForOutput(output);

    public override void WriteHistory(RequestBody body, WireRequest request) =>
        new OllamaMessages(body, request).Write();

    public override void WriteSettings(RequestBody body, WireRequest request)
    {
        if (request.HasHostedTools)
        {
            throw request.Unsupported("the settings WebSearch and CodeExecution.");
        }

        Utf8JsonWriter json = body.Json;
        json.WriteString("model"u8, request.Model);
        json.WriteBoolean("stream"u8, request.IsStreamed);
        json.WriteStartObject("options"u8);
        request.WriteSampling(json, "num_predict"u8);
        json.WriteEndObject();
        WriteThinking(json, request);
        if (request.Output?.Native is { } form)
        {
            json.WriteRaw("format"u8, form.Json);
        }

        if (OffersTools(request))
        {
            WriteTools(json, request);
        }
    }

    public override ReplyReader CreateReader(WireRequest request) => new OllamaReader(request);

    public override void ReadHistory(JsonElement json, HistoryDraft history) => OllamaHistory.Read(json, history);

    private static void Declare(Utf8JsonWriter json, ToolDefinition tool) =>
        ToolDeclarations.WriteFunction(json, tool, SchemaDialect.Portable.ForTool(tool));

    // The wire has no tool choice, so the choice decides what is offered.
    private static bool OffersTools(WireRequest request) =>
        request.Tools.Count > 0 && request.Choice is not { AllowsCalls: false };

    private static void WriteThinking(Utf8JsonWriter json, WireRequest request)
    {
        if (request.Settings.Thinking is not { } level)
        {
            return;
        }

        if (request.Model.Contains("gpt-oss", StringComparison.Ordinal))
        {
            json.WriteString("think"u8, ReasoningEffort.Word(level));
        }
        else
        {
            json.WriteBoolean("think"u8, level != ThinkingLevel.Off);
        }
    }

    private static void WriteTools(Utf8JsonWriter json, WireRequest request)
    {
        string? chosen = request.Choice?.ToolName;
        json.WriteStartArray("tools"u8);
        foreach (Tool tool in request.Tools)
        {
            if (chosen is null || tool.Name == chosen)
            {
                Declarations.Write(json, tool.Definition, request, cache: false);
            }
        }

        json.WriteEndArray();
    }
}
