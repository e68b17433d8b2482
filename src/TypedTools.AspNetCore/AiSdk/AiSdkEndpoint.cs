namespace TypedTools.AspNetCore;

/// <summary>
/// Answers <c>useChat</c>.
/// It posts its whole copy of the chat, of which only the last user message, or the answers to waiting calls, are read.
/// </summary>
internal static class AiSdkEndpoint
{
    public static Task PostAsync(ChatRequest request, BodyValue body)
    {
        BodyValue last = body["messages"].Items() is [.., var newest] ? newest : body["message"];
        string? thread = body["id"].Text();
        string? model = body["model"].Text();
        switch (last["role"].Text())
        {
            case "user":
                ContentPart[] parts = [.. last["parts"].Items().SelectMany(ToContent)];
                bool regenerates = body["trigger"].Text() == "regenerate-message";
                return SendAsync(request, thread, model, parts, regenerates);
            case "assistant":
                return DecideAsync(request, thread, model, last["parts"].Items());
            default:
                throw RefusalException.BadRequest(
                    "'messages' must end with a message whose role is 'user' or 'assistant'.");
        }
    }

    private static async Task SendAsync(
        ChatRequest request,
        string? thread,
        string? model,
        ContentPart[] parts,
        bool regenerates)
    {
        // After a failed turn, regenerate() finishes the stored message.
        // A thread forgets nothing, so after an answer it asks again.
        if (regenerates)
        {
            Conversation stored = await request.ReadAsync(thread).ConfigureAwait(false);
            if (AwaitsAnswerTo(stored, parts))
            {
                await request.AnswerAsync(thread, model, message: null, new AiSdkFormat()).ConfigureAwait(false);
                return;
            }
        }

        await request.SendAsync(thread, model, parts, new AiSdkFormat()).ConfigureAwait(false);
    }

    private static bool AwaitsAnswerTo(Conversation stored, ContentPart[] parts)
    {
        if (stored is not { Pending: [], History: [.., { Role: not MessageRole.Assistant }] })
        {
            return false;
        }

        Message? question = stored.History.LastOrDefault(message => message.Role == MessageRole.User);
        return question?.Text == Message.User(parts).Text;
    }

    private static async Task DecideAsync(ChatRequest request, string? thread, string? model, BodyValue[] parts)
    {
        Conversation paused = await request.ReadAsync(thread).ConfigureAwait(false);
        Decision[] decisions = [.. paused.Pending.Select(call => LastDecision(call, parts)).OfType<Decision>()];
        if (decisions.Length == 0)
        {
            throw new RefusalException(Problem.NotPending);
        }

        await request.ResumeAsync(thread, model, decisions, new AiSdkFormat(paused)).ConfigureAwait(false);
    }

    private static IEnumerable<ContentPart> ToContent(BodyValue part) => part["type"].Text() switch
    {
        "text" => ClientInput.Text(part["text"].Text()),
        "file" => [ClientInput.File(part["url"].Text(), part["mediaType"].Text(), part["filename"].Text())],
        _ => [],
    };

    private static Decision? LastDecision(PendingCall call, BodyValue[] parts) => parts
        .Select(part => ToDecision(call, part))
        .LastOrDefault(decision => decision is not null);

    private static Decision? ToDecision(PendingCall call, BodyValue part) => (call.Kind, part["state"].Text()) switch
    {
        (PendingKind.Approval, "approval-responded") => ToApproval(call, part["approval"]),
        (PendingKind.Result, "output-available") when IsAbout(call, part) =>
            Decision.Result(call.Id, part["output"].Result()),
        (PendingKind.Result, "output-error") when IsAbout(call, part) =>
            Decision.Result(call.Id, ToolResult.FromError(part["errorText"].Text() ?? "The tool failed.")),
        _ => null,
    };

    private static Decision? ToApproval(PendingCall call, BodyValue answer)
    {
        if (answer["id"].Text() != call.Id)
        {
            return null;
        }

        return answer["approved"].Flag() switch
        {
            true => Decision.Approve(call.Id),
            false => Decision.Reject(call.Id, answer["reason"].Text()),
            null => null,
        };
    }

    private static bool IsAbout(PendingCall call, BodyValue part) => part["toolCallId"].Text() == call.Call.Id;
}
