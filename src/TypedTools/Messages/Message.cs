namespace TypedTools;

/// <summary>One immutable entry in a conversation.</summary>
public sealed class Message
{
    private readonly ContentPart[] _parts;

    /// <summary>Makes a message from its parts.</summary>
    /// <exception cref="ArgumentException">A part is null, or does not belong in a message of this role.</exception>
    public Message(MessageRole role, params IEnumerable<ContentPart> parts)
    {
        ArgumentNullException.ThrowIfNull(parts);
        Role = role;
        _parts = [.. parts];
        foreach (ContentPart? part in _parts)
        {
            if (!Allows(role, part))
            {
                string found = part?.GetType().ToString() ?? "null";
                throw new ArgumentException($"A message with the role {role} cannot hold {found}.", nameof(parts));
            }
        }
    }

    /// <summary>Who it is from.</summary>
    public MessageRole Role { get; }

    /// <summary>Its content, in order.</summary>
    public IReadOnlyList<ContentPart> Parts => _parts;

    /// <summary>What the reply cost, on a message that a model wrote during a run.</summary>
    public Usage Usage { get; init; }

    /// <summary>
    /// The text parts joined, without reasoning. For a tool message, the results' text, one to a line.
    /// </summary>
    public string Text => Role == MessageRole.Tool
        ? string.Join('\n', ToolResults.Select(result => result.Text))
        : ContentPart.JoinText(_parts);

    /// <summary>The calls that the model asks for.</summary>
    public IReadOnlyList<ToolCall> ToolCalls => field ??= PartsOf<ToolCall>();

    /// <summary>The results that a tool message holds.</summary>
    public IReadOnlyList<ToolResultPart> ToolResults => field ??= PartsOf<ToolResultPart>();

    /// <summary>A user message that arrived during a turn (steering, feedback), and so does not begin one.</summary>
    internal bool IsInterjection { get; init; }

    /// <summary>Makes a user message from text and media in any order.</summary>
    public static Message User(params IEnumerable<ContentPart> parts) => new(MessageRole.User, parts);

    /// <summary>Makes an assistant message.</summary>
    public static Message Assistant(params IEnumerable<ContentPart> parts) => new(MessageRole.Assistant, parts);

    /// <summary>Makes a system message.</summary>
    public static Message System(string text) => new(MessageRole.System, text);

    /// <summary>Makes the message that answers an assistant message's calls.</summary>
    public static Message Tool(params IEnumerable<ToolResultPart> results) => new(MessageRole.Tool, results);

    /// <inheritdoc/>
    public override string ToString() => $"{Role}: {Text}";

    internal Message WithParts(IEnumerable<ContentPart> parts) => new(Role, parts)
    {
        Usage = Usage,
        IsInterjection = IsInterjection,
    };

    /// <summary>Changes each call in order. Returns this message if none changed.</summary>
    internal Message MapCalls(Func<ToolCall, ToolCall> change)
    {
        ContentPart[] parts = Array.ConvertAll(_parts, part => part is ToolCall call ? change(call) : part);
        return parts.SequenceEqual(_parts) ? this : WithParts(parts);
    }

    private static bool Allows(MessageRole role, ContentPart? part) => role switch
    {
        MessageRole.User => part is TextPart or Media or ProviderPart,
        MessageRole.Assistant => part is not (null or ToolResultPart),
        MessageRole.Tool => part is ToolResultPart,
        MessageRole.System => part is TextPart,
        _ => false,
    };

    private T[] PartsOf<T>()
        where T : ContentPart
    {
        bool hasAny = Array.Exists(_parts, part => part is T);
        return hasAny ? [.. _parts.OfType<T>()] : [];
    }
}
