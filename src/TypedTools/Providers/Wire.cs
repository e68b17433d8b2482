using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>One protocol. It holds no state, and knows nothing of HTTP beyond a path and some headers.</summary>
internal abstract class Wire
{
    public abstract WireFormat Format { get; }

    /// <summary>What sets its provider data apart on a host whose own wire is another.</summary>
    public abstract string OwnerSuffix { get; }

    /// <summary>The header for the key, or null for a bearer token.</summary>
    public virtual string? KeyHeader => null;

    public static Wire For(WireFormat format) => format switch
    {
        WireFormat.ChatCompletions => ChatWire.Instance,
        WireFormat.Responses => ResponsesWire.Instance,
        WireFormat.Anthropic => AnthropicWire.Instance,
        WireFormat.Gemini => GeminiWire.Instance,
        WireFormat.Ollama => OllamaWire.Instance,
        _ => throw new ArgumentOutOfRangeException(nameof(format), "This is not a wire format."),
    };

    public abstract string Path(string basePath, WireRequest request);

    public virtual void AddHeaders(ProviderMessage message, WireRequest request)
    {
    }

    /// <summary>Why this media cannot be sent, or null if it can.</summary>
    public abstract string? Refuse(Media media, WireRequest request);

    /// <summary>Whether the provider takes this id for a call that it did not make.</summary>
    public virtual bool AcceptsCallId(string id, WireRequest request) => WireNames.IsPlain(id, longest: 64);

    /// <summary>
    /// Whether a history that ends with the assistant would be refused, or taken as the start of the answer.
    /// </summary>
    public virtual bool NeedsUserLast(WireRequest request) => true;

    /// <summary>Whether the provider can make the model call a tool. If not, the model is told to.</summary>
    public virtual bool CanForceCall(WireRequest request) => true;

    /// <summary>
    /// The output schema in the provider's form, or null if the model must be told about it in words.
    /// </summary>
    public abstract SchemaForm? NativeOutput(ToolDefinition output, WireRequest request);

    /// <summary>Writes the properties that hold the instructions and the messages.</summary>
    public abstract void WriteHistory(RequestBody body, WireRequest request);

    /// <summary>Writes the other properties.</summary>
    public abstract void WriteSettings(RequestBody body, WireRequest request);

    public abstract ReplyReader CreateReader(WireRequest request);

    /// <summary>Reads the messages of a request body, a reply body, an array of messages or one message.</summary>
    public abstract void ReadHistory(JsonElement json, HistoryDraft history);
}
