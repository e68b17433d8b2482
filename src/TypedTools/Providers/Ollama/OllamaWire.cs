using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Ollama's native chat.</summary>
internal sealed class OllamaWire : Wire
{
    private static readonly ToolDeclarations Declarations = new(static (json, tool) => ToolDeclarations.WriteFunction(json, tool, SchemaDialect.Portable.ForTool(tool)));

    public static OllamaWire Instance { get; } = new();

    public override WireFormat Format => WireFormat.Ollama;

    public override string Suffix => "-ollama";

    // Other libraries read the same variable, and want it to end in /v1 or /api.
    public override string Path(string basePath, WireRequest request) => basePath switch
    {
        [.., '/', 'a', 'p', 'i'] => basePath + "/chat",
        [.. var root, '/', 'v', '1'] => root + "/api/chat",
        _ => basePath + "/api/chat",
    };

    public override string? Refuse(Media media, WireRequest request) =>
        MediaRules.RefuseKind(media, HostTraits.Images) ?? (MediaRules.IsInline(media) ? null : "it takes an image only as bytes");

    public override bool CanForceCall(WireRequest request) => false;

    // The schema is enforced with a grammar, under which a model cannot call a tool.
    public override SchemaForm? NativeOutput(ToolDefinition output, WireRequest request) => OffersTools(request) ? null : SchemaDialect.Portable.ForOutput(output);

    public override void WriteHistory(RequestBody body, WireRequest request) => new OllamaMessages(body, request).Write();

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
        if (request.Settings.Thinking is { } level && request.Model.Contains("gpt-oss", StringComparison.Ordinal))
        {
            json.WriteString("think"u8, ReasoningEffort.Word(level));
        }
        else if (request.Settings.Thinking is not null)
        {
            json.WriteBoolean("think"u8, request.Settings.Thinking != ThinkingLevel.Off);
        }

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

    public override void ReadHistory(JsonElement json, HistoryDraft history)
    {
        foreach (JsonElement message in HistoryDraft.ListOf(json.Get("messages"u8).Or(json.Get("message"u8)).Or(json)))
        {
            MessageRole role = HistoryDraft.RoleOf(message);
            List<ContentPart> parts = role == MessageRole.Assistant ? new OllamaReader(history.Request).AddMessage(message).ToParts() : [message.Text("content"u8) ?? ""];
            parts.AddRange(HistoryDraft.ListOf(message.Get("images"u8)).ConvertAll(static image => HistoryDraft.MediaFrom(MediaKind.Image, image.Text())));
            if (role == MessageRole.Tool)
            {
                history.AddResult(message.Text("tool_call_id"u8), message.Text("tool_name"u8), parts);
            }
            else
            {
                history.Add(role, parts);
            }
        }
    }

    // The wire has no tool choice, so the choice decides what is offered.
    private static bool OffersTools(WireRequest request) => request.Tools.Count > 0 && request.Choice is not { AllowsCalls: false };

    private static void WriteTools(Utf8JsonWriter json, WireRequest request)
    {
        json.WriteStartArray("tools"u8);
        foreach (Tool tool in request.Tools)
        {
            if (tool.Name == (request.Choice?.ToolName ?? tool.Name))
            {
                Declarations.Write(json, tool.Definition, request, cache: false);
            }
        }

        json.WriteEndArray();
    }
}
