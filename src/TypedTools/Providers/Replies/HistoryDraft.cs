using System.Text;
using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Gathers the messages that a wire reads from its JSON.</summary>
internal sealed class HistoryDraft(WireRequest request)
{
    private readonly List<ToolResultPart> _results = [];
    private readonly List<Message> _messages = [];
    private List<ToolCall> _unanswered = [];

    public WireRequest Request { get; } = request;

    /// <summary>The items of an array, or else the value itself.</summary>
    public static List<JsonElement> ListOf(JsonElement json)
    {
        List<JsonElement> items = json.Exists() && !json.IsArray() ? [json] : [];
        foreach (JsonElement item in json.Items())
        {
            items.Add(item);
        }

        return items;
    }

    public static MessageRole RoleOf(JsonElement message) => message.Text("role"u8) switch
    {
        "user" => MessageRole.User,
        "assistant" or "model" => MessageRole.Assistant,
        "system" or "developer" => MessageRole.System,
        "tool" or "function" => MessageRole.Tool,
        null => throw new FormatException("A message has no role."),
        var other => throw new FormatException($"'{other}' is not a role."),
    };

    /// <summary>Reads content that is a string or a list of blocks.</summary>
    public static List<ContentPart> Content(JsonElement content, Func<JsonElement, ContentPart> readBlock) =>
        ListOf(content).ConvertAll(block => block.Text() is { } text ? new TextPart(text) : readBlock(block));

    /// <summary>Reads media from a data URL, a URL or bare base64.</summary>
    public static Media MediaFrom(
        MediaKind kind,
        string? source,
        string? mediaType = null,
        string? fileName = null,
        string? detail = null)
    {
        if (source is null)
        {
            throw new FormatException("Media has no source.");
        }

        return Load(kind, source, mediaType, fileName)
            .WithFileName(fileName)
            .WithDetail(DetailOf(detail));
    }

    public Media Uploaded(
        MediaKind kind,
        string fileId,
        string? mediaType = null,
        string? fileName = null,
        string? detail = null)
    {
        return new Media(kind, mediaType)
        {
            FileId = fileId,
            FileProvider = Request.Host.Name,
            FileName = fileName,
            Detail = DetailOf(detail),
        };
    }

    /// <summary>Keeps a block that we have no part for.</summary>
    public ProviderPart Unknown(JsonElement block) => new(new ProviderData(Request.Owner, block.Raw().ToArray()));

    public void Add(MessageRole role, List<ContentPart> parts)
    {
        if (parts.Count == 0 && role != MessageRole.Assistant)
        {
            return;
        }

        FlushResults();
        List<ContentPart> content = role == MessageRole.System ? [ContentPart.JoinText(parts, "\n\n")] : parts;
        var message = new Message(role, content);
        _messages.Add(message);
        if (role == MessageRole.Assistant)
        {
            _unanswered = [.. message.ToolCalls];
        }
    }

    /// <summary>Adds a result. One with no id answers the first open call of its name.</summary>
    public void AddResult(string? id, string? name, List<ContentPart> content, bool isError = false)
    {
        ToolCall? call = FindUnanswered(id, name);
        if (call is not null)
        {
            _unanswered.Remove(call);
        }

        string callId = call?.Id ?? id ?? "";
        string toolName = call?.Name ?? name ?? "";
        _results.Add(new ToolResultPart(callId, toolName, content.ConvertAll(AsResultContent), isError));
    }

    public List<Message> ToMessages()
    {
        FlushResults();
        return _messages;
    }

    private static Media Load(MediaKind kind, string source, string? mediaType, string? fileName)
    {
        bool isUrl = source.Contains(':', StringComparison.Ordinal);
        if (!isUrl)
        {
            return Media.FromBase64(source, mediaType, fileName);
        }

        return mediaType is null ? Media.FromUrl(source, kind) : Media.FromUrl(source, mediaType);
    }

    // A result holds only text and media, so a block that we do not know stays as its JSON.
    private static ContentPart AsResultContent(ContentPart part) =>
        part is ProviderPart ? new TextPart(Encoding.UTF8.GetString(part.ProviderData!.Json.Span)) : part;

    private static ImageDetail DetailOf(string? detail) => detail switch
    {
        "low" => ImageDetail.Low,
        "high" => ImageDetail.High,
        _ => ImageDetail.Auto,
    };

    private ToolCall? FindUnanswered(string? id, string? name)
    {
        ToolCall? call = _unanswered.Find(open => open.Id == id);
        if (call is null && string.IsNullOrEmpty(id))
        {
            return _unanswered.Find(open => name is null || open.Name == name);
        }

        return call;
    }

    private void FlushResults()
    {
        if (_results.Count > 0)
        {
            _messages.Add(Message.Tool(_results));
            _results.Clear();
        }
    }
}
