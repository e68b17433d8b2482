using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Gemini's generateContent.</summary>
internal sealed class GeminiWire : Wire
{
    /// <summary>Where the provider keeps uploaded files. A file's id is this and its name.</summary>
    public const string Files = "https://generativelanguage.googleapis.com/v1beta/files/";

    /// <summary>Base64 of "skip_thought_signature_validator", which Gemini takes for a call that it did not make.</summary>
    public const string ForeignSignature = "c2tpcF90aG91Z2h0X3NpZ25hdHVyZV92YWxpZGF0b3I=";

    private static readonly ToolDeclarations Declarations =
        new(static (json, tool) => ToolDeclarations.WriteSignature(json, tool, "parametersJsonSchema"u8, SchemaDialect.Gemini.ForTool(tool)));

    public static GeminiWire Instance { get; } = new();

    public override WireFormat Format => WireFormat.Gemini;

    public override string Suffix => "-gemini";

    public override string KeyHeader => "x-goog-api-key";

    /// <summary>25 for Gemini 2.5, and 0 where the name does not say.</summary>
    public static int VersionOf(WireRequest request) => request.Model.AsSpan(request.Model.LastIndexOf('/') + 1) switch
    {
        ['g', 'e', 'm', 'i', 'n', 'i', '-', >= '1' and <= '9' and var major, .. var rest] => ((major - '0') * 10) + (rest is ['.', >= '0' and <= '9' and var minor, ..] ? minor - '0' : 0),
        _ => 0,
    };

    public override string Path(string basePath, WireRequest request)
    {
        string version = basePath.Contains("/v1", StringComparison.Ordinal) ? "" : "/v1beta";
        string model = request.Model.StartsWith("models/", StringComparison.Ordinal) ? request.Model["models/".Length..] : request.Model;
        return $"{basePath}{version}/models/{Uri.EscapeDataString(model)}:{(request.IsStreamed ? "streamGenerateContent?alt=sse" : "generateContent")}";
    }

    public override string? Refuse(Media media, WireRequest request) => null;

    // Before version 3, a JSON answer cannot be combined with tools.
    public override SchemaForm? NativeOutput(ToolDefinition output, WireRequest request) =>
        !request.HasAnyTools || (VersionOf(request) >= 30 && request.Choice is not { RequiresCall: true }) ? SchemaDialect.Gemini.ForOutput(output) : null;

    public override void WriteHistory(RequestBody body, WireRequest request) => new GeminiContents(body, request).Write();

    public override void WriteSettings(RequestBody body, WireRequest request)
    {
        Utf8JsonWriter json = body.Json;
        json.WriteStartObject("generationConfig"u8);
        request.WriteSampling(json, "maxOutputTokens"u8);
        WriteThinking(json, request);
        if (request.Output?.Native is { } form)
        {
            json.WriteString("responseMimeType"u8, "application/json"u8);
            json.WriteRaw("responseJsonSchema"u8, form.Json);
        }

        json.WriteEndObject();
        if (request.HasAnyTools)
        {
            WriteTools(json, request);
            WriteToolConfig(json, request);
        }
    }

    public override ReplyReader CreateReader(WireRequest request) => new GeminiReader(request);

    public override void ReadHistory(JsonElement json, HistoryDraft history) => GeminiHistory.Read(json, history);

    private static void WriteThinking(Utf8JsonWriter json, WireRequest request)
    {
        int version = VersionOf(request);
        if (request.Settings.Thinking is not { } level || version is > 0 and < 25)
        {
            return;
        }

        // A Pro model cannot stop thinking, nor can any from 3.7 on. The first Pro of version 3 has no middle level.
        bool isPro = request.Model.Contains("-pro", StringComparison.Ordinal);
        json.WriteStartObject("thinkingConfig"u8);
        json.WriteBoolean("includeThoughts"u8, level != ThinkingLevel.Off);
        if (version >= 30)
        {
            json.WriteString("thinkingLevel"u8, level switch
            {
                ThinkingLevel.Off when !isPro && version < 37 => "MINIMAL",
                ThinkingLevel.Off or ThinkingLevel.Low => "LOW",
                ThinkingLevel.Medium when !isPro || version > 30 => "MEDIUM",
                _ => "HIGH",
            });
        }
        else
        {
            json.WriteNumber("thinkingBudget"u8, level != ThinkingLevel.Off ? WireRequest.ThinkingBudget(level) : isPro ? 128 : 0);
        }

        json.WriteEndObject();
    }

    private static void WriteTools(Utf8JsonWriter json, WireRequest request)
    {
        json.WriteStartArray("tools"u8);
        request.WriteHostedTools(json, """{"googleSearch":{}}"""u8, """{"codeExecution":{}}"""u8);
        if (request.Tools.Count > 0)
        {
            json.WriteStartObject();
            json.WriteStartArray("functionDeclarations"u8);
            Declarations.WriteAll(json, request);
            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteToolConfig(Utf8JsonWriter json, WireRequest request)
    {
        string? mode = request.Choice is { } choice ? (choice.RequiresCall ? "ANY" : "NONE") : request.Tools.Any(static tool => tool.IsStrict) ? "VALIDATED" : null;
        bool isMixed = request.Tools.Count > 0 && request.HasHostedTools;
        if (mode is null && !isMixed)
        {
            return;
        }

        json.WriteStartObject("toolConfig"u8);
        if (mode is not null)
        {
            JsonTree calling = JsonTree.Object("mode", mode);
            calling["allowedFunctionNames"] = request.Choice?.ToolName is { } name ? JsonTree.Array(WireNames.Legal(name)) : null;
            json.WriteRaw("functionCallingConfig"u8, calling.ToUtf8());
        }

        if (isMixed)
        {
            json.WriteBoolean("includeServerSideToolInvocations"u8, true);
        }

        json.WriteEndObject();
    }
}
