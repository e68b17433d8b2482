namespace TypedTools.AspNetCore;

/// <summary>Answers <c>useChat</c>. It posts its whole copy of the chat, of which only the last user message, or the answers to waiting calls, are read.</summary>
internal static class AiSdkEndpoint
{
    public static Task PostAsync(ChatRequest request, BodyValue body)
    {
        BodyValue last = body["messages"].Items() is [.., var newest] ? newest : body["message"];
        (string? thread, string? model) = (body["id"].Text(), body["model"].Text());
        return last["role"].Text() switch
        {
            "user" => SendAsync(request, thread, model, [.. last["parts"].Items().SelectMany(ToContent)], body["trigger"].Text() == "regenerate-message"),
            "assistant" => DecideAsync(request, thread, model, last["parts"].Items()),
            _ => throw RefusalException.BadRequest("'messages' must end with a message whose role is 'user' or 'assistant'."),
        };
    }

    private static async Task SendAsync(ChatRequest request, string? thread, string? model, ContentPart[] parts, bool regenerates)
    {
        // After a failed turn, regenerate() finishes the stored message. A thread forgets nothing, so after an answer it asks again.
        bool finishes = regenerates
            && await request.ReadAsync(thread).ConfigureAwait(false) is { Pending: [], History: [.., { Role: not MessageRole.Assistant }] history }
            && history.LastOrDefault(message => message.Role == MessageRole.User)?.Text == Message.User(parts).Text;
        var format = new AiSdkFormat();
        await (finishes ? request.AnswerAsync(thread, model, null, format) : request.SendAsync(thread, model, parts, format)).ConfigureAwait(false);
    }

    private static async Task DecideAsync(ChatRequest request, string? thread, string? model, BodyValue[] parts)
    {
        Conversation paused = await request.ReadAsync(thread).ConfigureAwait(false);
        Decision[] decisions = [.. paused.Pending.Select(call => parts.Select(part => ToDecision(call, part)).LastOrDefault(decision => decision is not null)).OfType<Decision>()];
        await request.ResumeAsync(thread, model, decisions is [] ? throw new RefusalException(Problem.NotPending) : decisions, new AiSdkFormat(paused)).ConfigureAwait(false);
    }

    private static IEnumerable<ContentPart> ToContent(BodyValue part) => part["type"].Text() switch
    {
        "text" => ClientInput.Text(part["text"].Text()),
        "file" => [ClientInput.File(part["url"].Text(), part["mediaType"].Text(), part["filename"].Text())],
        _ => [],
    };

    private static Decision? ToDecision(PendingCall call, BodyValue part) => (call.Kind, part["state"].Text()) switch
    {
        (PendingKind.Approval, "approval-responded") when part["approval"] is var answer && answer["id"].Text() == call.Id && answer["approved"].Flag() is { } approved =>
            approved ? Decision.Approve(call.Id) : Decision.Reject(call.Id, answer["reason"].Text()),
        (PendingKind.Result, "output-available") when part["toolCallId"].Text() == call.Call.Id => Decision.Result(call.Id, part["output"].Result()),
        (PendingKind.Result, "output-error") when part["toolCallId"].Text() == call.Call.Id =>
            Decision.Result(call.Id, ToolResult.FromError(part["errorText"].Text() ?? "The tool failed.")),
        _ => null,
    };
}
