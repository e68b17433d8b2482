using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Gemini's generateContent.</summary>
internal sealed class GeminiWire : Wire
{
    /// <summary>Where the provider keeps uploaded files. A file's id is this and its name.</summary>
    public const string Files = "https://generativelanguage.googleapis.com/v1beta/files/";

    /// <summary>
    /// Base64 of "skip_thought_signature_validator", which Gemini takes for a call that it did not make.
    /// </summary>
    public const string ForeignSignature = "c2tpcF90aG91Z2h0X3NpZ25hdHVyZV92YWxpZGF0b3I=";

    private static readonly ToolDeclarations Declarations = new(Declare);

    public static GeminiWire Instance { get; } = new();

    public override WireFormat Format => WireFormat.Gemini;

    public override string OwnerSuffix => "-gemini";

    public override string KeyHeader => "x-goog-api-key";

    public override string Path(string basePath, WireRequest request)
    {
        const string Collection = "models/";
        string version = basePath.Contains("/v1", StringComparison.Ordinal) ? "" : "/v1beta";
        string model = request.Model.StartsWith(Collection, StringComparison.Ordinal)
            ? request.Model[Collection.Length..]
            : request.Model;
        string method = request.IsStreamed ? "streamGenerateContent?alt=sse" : "generateContent";
        return $"{basePath}{version}/{Collection}{Uri.EscapeDataString(model)}:{method}";
    }

    public override string? Refuse(Media media, WireRequest request) => null;

    public override SchemaForm? NativeOutput(ToolDefinition output, WireRequest request)
    {
        var model = new GeminiModel(request.Model);
        bool clashesWithTools = request.HasAnyTools && (!model.TakesSchemaWithTools || request.RequiresCall);
        return clashesWithTools ? null : SchemaDialect.Gemini.ForOutput(output);
    }

    public override void WriteHistory(RequestBody body, WireRequest request) =>
        new GeminiContents(body, request).Write();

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

    private static void Declare(Utf8JsonWriter json, ToolDefinition tool) =>
        ToolDeclarations.WriteSignature(json, tool, "parametersJsonSchema"u8, SchemaDialect.Gemini.ForTool(tool));

    private static void WriteThinking(Utf8JsonWriter json, WireRequest request)
    {
        var model = new GeminiModel(request.Model);
        if (request.Settings.Thinking is not { } level || !model.Thinks)
        {
            return;
        }

        json.WriteStartObject("thinkingConfig"u8);
        json.WriteBoolean("includeThoughts"u8, level != ThinkingLevel.Off);
        if (model.TakesThinkingLevel)
        {
            json.WriteString("thinkingLevel"u8, model.ThinkingWord(level));
        }
        else
        {
            json.WriteNumber("thinkingBudget"u8, model.ThinkingBudget(level));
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

    private static string? CallingMode(WireRequest request)
    {
        if (request.Choice is { } choice)
        {
            return choice.RequiresCall ? "ANY" : "NONE";
        }

        return request.Tools.Any(static tool => tool.IsStrict) ? "VALIDATED" : null;
    }

    private static void WriteToolConfig(Utf8JsonWriter json, WireRequest request)
    {
        string? mode = CallingMode(request);
        bool isMixed = request.Tools.Count > 0 && request.HasHostedTools;
        if (mode is null && !isMixed)
        {
            return;
        }

        json.WriteStartObject("toolConfig"u8);
        if (mode is not null)
        {
            JsonTree calling = JsonTree.Object("mode", mode);
            if (request.Choice?.ToolName is { } name)
            {
                calling["allowedFunctionNames"] = JsonTree.Array(WireNames.Legal(name));
            }

            json.WriteRaw("functionCallingConfig"u8, calling.ToUtf8());
        }

        if (isMixed)
        {
            json.WriteBoolean("includeServerSideToolInvocations"u8, true);
        }

        json.WriteEndObject();
    }
}
