namespace TypedTools.Providers;

/// <summary>
/// Rewrites what one provider would refuse in a history: names, ids, arguments and media.
/// A history that needs nothing is not copied.
/// </summary>
internal sealed class HistoryAdapter(IReadOnlyList<Message> history, WireRequest request)
{
    // A history with a single call needs no set.
    private string? _firstId;
    private HashSet<string>? _ids;

    public static IReadOnlyList<Message> Adapt(IReadOnlyList<Message> messages, WireRequest request)
    {
        var adapter = new HistoryAdapter(messages, request);
        Message[]? changed = null;
        Message? previous = null;
        for (int i = 0; i < messages.Count; i++)
        {
            Message message = messages[i];
            Message adapted = message.Role == MessageRole.Tool && previous is not null
                ? adapter.AdaptResults(message, previous.ToolCalls)
                : adapter.AdaptMessage(message);
            if (adapted != message)
            {
                changed ??= [.. messages];
                changed[i] = adapted;
            }

            previous = adapted;
        }

        return changed ?? messages;
    }

    private static bool HasPartsAfterCalls(Message message)
    {
        int calls = message.ToolCalls.Count;
        return calls > 0 && message.Parts[^calls] != message.ToolCalls[0];
    }

    private Message AdaptMessage(Message message)
    {
        ContentPart[]? changed = AdaptParts(message.Parts, message.Role);
        if (changed is not null)
        {
            message = message.WithParts(changed);
        }

        // Some providers refuse text between a call and its result,
        // but need their own signed parts in the order that they made them.
        if (!HasPartsAfterCalls(message) || request.OwnsAny(message))
        {
            return message;
        }

        IEnumerable<ContentPart> others = message.Parts.Where(static part => part is not ToolCall);
        return message.WithParts([.. others, .. message.ToolCalls]);
    }

    /// <summary>The adapted parts, or null if none has changed.</summary>
    private ContentPart[]? AdaptParts(IReadOnlyList<ContentPart> parts, MessageRole role)
    {
        ContentPart[]? changed = null;
        for (int i = 0; i < parts.Count; i++)
        {
            ContentPart adapted = parts[i] switch
            {
                Media media => MediaRules.Adapt(media, role, history, request),
                ToolCall call => AdaptCall(call),
                ToolResultPart result => AdaptResult(result, result.CallId, WireNames.Legal(result.Name)),
                var other => other,
            };
            if (adapted != parts[i])
            {
                changed ??= [.. parts];
                changed[i] = adapted;
            }
        }

        return changed;
    }

    private ToolCall AdaptCall(ToolCall call)
    {
        string id = ClaimIdFor(call);
        string name = WireNames.Legal(call.Name);
        bool isObject = call.HasObjectArguments;
        if (isObject && id == call.Id && name == call.Name)
        {
            return call;
        }

        ReadOnlyMemory<byte> arguments = isObject ? call.Arguments : CallArguments.None;
        return new ToolCall(id, name, arguments) { ProviderData = call.ProviderData };
    }

    private ToolResultPart AdaptResult(ToolResultPart result, string id, string name)
    {
        ContentPart[]? changed = AdaptParts(result.Content, MessageRole.Tool);
        if (changed is null && id == result.CallId && name == result.Name)
        {
            return result;
        }

        return new ToolResultPart(id, name, changed ?? result.Content, result.IsError);
    }

    /// <summary>Gives each result its call's new id and name. A repaired history has them in the same order.</summary>
    private Message AdaptResults(Message message, IReadOnlyList<ToolCall> calls)
    {
        ContentPart[]? changed = null;
        for (int i = 0; i < calls.Count; i++)
        {
            var result = (ToolResultPart)message.Parts[i];
            ToolResultPart adapted = AdaptResult(result, calls[i].Id, calls[i].Name);
            if (adapted != result)
            {
                changed ??= [.. message.Parts];
                changed[i] = adapted;
            }
        }

        return changed is null ? message : message.WithParts(changed);
    }

    /// <summary>
    /// The call's id if the provider takes it and no earlier call has it, or else one derived from it.
    /// </summary>
    private string ClaimIdFor(ToolCall call)
    {
        string id = call.Id;
        bool isNew = TryClaim(id);
        if (isNew && request.Wire.AcceptsCallId(id, request))
        {
            return id;
        }

        // A provider takes back its own ids, whatever their form.
        bool isProvidersOwn = request.Owns(call);
        if (isProvidersOwn && id.Length > 0)
        {
            return id;
        }

        for (int attempt = 0; ; attempt++)
        {
            int claimed = _ids?.Count ?? 0;
            int salt = attempt == 0 ? 0 : attempt + claimed;
            id = WireNames.DeriveCallId(call.Id, salt);
            isNew = TryClaim(id);
            if (isNew || isProvidersOwn)
            {
                return id;
            }
        }
    }

    private bool TryClaim(string id)
    {
        if (_firstId is null)
        {
            _firstId = id;
            return true;
        }

        _ids ??= [_firstId];
        return _ids.Add(id);
    }
}
