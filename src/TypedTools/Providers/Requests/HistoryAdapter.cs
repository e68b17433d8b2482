namespace TypedTools.Providers;

/// <summary>Rewrites what one provider would refuse in a history: names, ids, arguments and media. A history that needs nothing is not copied.</summary>
internal sealed class HistoryAdapter(IReadOnlyList<Message> history, WireRequest request)
{
    private string? _firstId;
    private HashSet<string>? _ids;

    public static IReadOnlyList<Message> Adapt(IReadOnlyList<Message> messages, WireRequest request)
    {
        var adapter = new HistoryAdapter(messages, request);
        Message[]? changed = null;
        for (int i = 0; i < messages.Count; i++)
        {
            Message message = messages[i];
            Message adapted = message.Role == MessageRole.Tool && i > 0
                ? adapter.Answer(message, (changed?[i - 1] ?? messages[i - 1]).ToolCalls)
                : adapter.Adapt(message);
            if (adapted != message)
            {
                (changed ??= [.. messages])[i] = adapted;
            }
        }

        return changed ?? messages;
    }

    private Message Adapt(Message message)
    {
        message = Adapt(message.Parts, message.Role) is { } parts ? message.WithParts(parts) : message;

        // Some providers refuse text between a call and its result, but need their own signed parts in the order that they made them.
        int calls = message.ToolCalls.Count;
        return calls > 0 && message.Parts[^calls] != message.ToolCalls[0] && !request.OwnsAny(message)
            ? message.WithParts([.. message.Parts.Where(static part => part is not ToolCall), .. message.ToolCalls])
            : message;
    }

    private ContentPart[]? Adapt(IReadOnlyList<ContentPart> parts, MessageRole role)
    {
        ContentPart[]? changed = null;
        for (int i = 0; i < parts.Count; i++)
        {
            ContentPart adapted = parts[i] switch
            {
                Media media => MediaRules.Adapt(media, role, history, request),
                ToolCall call => Adapt(call),
                ToolResultPart result => Adapt(result, result.CallId, WireNames.Legal(result.Name)),
                var other => other,
            };
            if (adapted != parts[i])
            {
                (changed ??= [.. parts])[i] = adapted;
            }
        }

        return changed;
    }

    private ToolCall Adapt(ToolCall call)
    {
        // A provider takes back its own ids, whatever their form.
        string id = call.Id;
        bool isUsable = IsNew(id) && request.Wire.AcceptsCallId(id, request);
        for (int salt = 0; !isUsable && !(request.Owns(call) && id.Length > 0); salt++)
        {
            id = WireNames.DeriveCallId(call.Id, salt + (salt > 0 ? _ids?.Count ?? 0 : 0));
            isUsable = IsNew(id);
        }

        string name = WireNames.Legal(call.Name);
        bool isObject = call.HasObjectArguments;
        return isObject && id == call.Id && name == call.Name ? call : new(id, name, isObject ? call.Arguments : CallArguments.None) { ProviderData = call.ProviderData };
    }

    private ToolResultPart Adapt(ToolResultPart result, string id, string name) =>
        Adapt(result.Content, MessageRole.Tool) is var content && content is null && id == result.CallId && name == result.Name
            ? result
            : new(id, name, content ?? result.Content, result.IsError);

    /// <summary>Gives each result its call's new id and name. A repaired history has them in the same order.</summary>
    private Message Answer(Message message, IReadOnlyList<ToolCall> calls)
    {
        ContentPart[]? changed = null;
        for (int i = 0; i < calls.Count; i++)
        {
            ToolResultPart adapted = Adapt((ToolResultPart)message.Parts[i], calls[i].Id, calls[i].Name);
            if (adapted != message.Parts[i])
            {
                (changed ??= [.. message.Parts])[i] = adapted;
            }
        }

        return changed is null ? message : message.WithParts(changed);
    }

    private bool IsNew(string id)
    {
        if (_firstId is null)
        {
            _firstId = id;
            return true;
        }

        return (_ids ??= [_firstId]).Add(id);
    }
}
