using System.Text;
using System.Text.Json;

namespace TypedTools.AspNetCore;

/// <summary>
/// A thread as the AI SDK's UI messages, in which all the replies and results of a turn are one message.
/// </summary>
internal static class AiSdkHistory
{
    public static void Write(Utf8JsonWriter json, IEnumerable<Message> messages, IReadOnlyList<PendingCall> pending)
    {
        List<List<Message>> groups = Group(messages);
        if (pending.Count > 0 && !EndsWithReply(groups))
        {
            groups.Add([]);
        }

        json.WriteArray("messages", groups, group =>
        {
            IReadOnlyList<PendingCall> pendingHere = group == groups[^1] ? pending : [];
            json.WriteObject(() => WriteMessage(json, group, pendingHere));
        });
    }

    /// <summary>
    /// A call that the server handles is marked <c>providerExecuted</c>, or the client would run its own
    /// <c>onToolCall</c> before the checks and the approval.
    /// </summary>
    public static void WriteInput(Utf8JsonWriter json, ToolCall call, ReadOnlyMemory<byte> arguments, bool forClient)
    {
        json.WriteString("toolCallId", call.Id);
        json.WriteJsonOrText("input", arguments.Span);
        json.WriteBoolean("providerExecuted", !forClient);
    }

    /// <summary>
    /// Goes by the text alone, which is all that a thread keeps, so that an output is the same after a reload.
    /// </summary>
    public static void WriteOutput(Utf8JsonWriter json, string text, bool isError)
    {
        if (isError)
        {
            json.WriteString("errorText", text);
        }
        else
        {
            json.WriteJsonOrText("output", Encoding.UTF8.GetBytes(text));
        }
    }

    /// <summary>Each user message is a group, and so is all that lies between two of them.</summary>
    private static List<List<Message>> Group(IEnumerable<Message> messages)
    {
        List<List<Message>> groups = [];
        foreach (Message message in messages)
        {
            if (message.Role == MessageRole.User || !EndsWithReply(groups))
            {
                groups.Add([]);
            }

            groups[^1].Add(message);
        }

        return groups;
    }

    private static bool EndsWithReply(List<List<Message>> groups) => groups.Count > 0 && !IsFromUser(groups[^1]);

    private static bool IsFromUser(List<Message> group) => group is [{ Role: MessageRole.User }];

    private static void WriteMessage(Utf8JsonWriter json, List<Message> group, IReadOnlyList<PendingCall> pending)
    {
        ILookup<string, ToolResultPart> results = group
            .SelectMany(message => message.ToolResults)
            .ToLookup(result => result.CallId);
        json.WriteString("id", Guid.NewGuid().ToString("N"));
        json.WriteString("role", IsFromUser(group) ? "user" : "assistant");
        json.WriteStartArray("parts");
        foreach (Message message in group.Where(message => message.Role != MessageRole.Tool))
        {
            if (message.Role == MessageRole.Assistant)
            {
                json.WriteTyped("step-start");
            }

            foreach (ContentPart part in message.Parts.Where(part => part is not ToolCall call || !IsPending(call)))
            {
                WritePart(json, part, results);
            }
        }

        // As in the stream, the calls to be answered share no step with those that wait their turn.
        if (pending.Count > 0 && group.SelectMany(message => message.ToolCalls).Any(WaitsItsTurn))
        {
            json.WriteTyped("step-start");
        }

        foreach (PendingCall waiting in pending)
        {
            json.WriteTyped($"tool-{waiting.Call.Name}", () => WritePending(json, waiting));
        }

        json.WriteEndArray();

        bool IsPending(ToolCall call) => pending.Any(waiting => waiting.Call.Id == call.Id);

        bool WaitsItsTurn(ToolCall call) => !results.Contains(call.Id) && !IsPending(call);
    }

    private static void WritePart(Utf8JsonWriter json, ContentPart part, ILookup<string, ToolResultPart> results)
    {
        switch (part)
        {
            case TextPart text:
                json.WriteTyped("text", () => json.WriteString("text", text.Text));
                break;
            case ReasoningPart { Text.Length: > 0 } reasoning:
                json.WriteTyped("reasoning", () => json.WriteString("text", reasoning.Text));
                break;
            case Media { FileId: null } media:
                json.WriteTyped("file", () => WriteFile(json, media));
                break;
            case ToolCall call:
                json.WriteTyped($"tool-{call.Name}", () => WriteCall(json, call, results[call.Id].FirstOrDefault()));
                break;
        }
    }

    private static void WriteFile(Utf8JsonWriter json, Media media)
    {
        json.WriteOptional("filename", media.FileName);
        json.WriteString("mediaType", media.MediaType ?? "application/octet-stream");
        json.WriteString("url", media.Url?.AbsoluteUri ?? DataUrl(media));
    }

    private static string DataUrl(Media media)
    {
        string base64 = Convert.ToBase64String(media.Data.Span);
        return $"data:{media.MediaType};base64,{base64}";
    }

    private static void WriteCall(Utf8JsonWriter json, ToolCall call, ToolResultPart? result)
    {
        WriteInput(json, call, call.Arguments, forClient: false);
        if (result is null)
        {
            json.WriteString("state", "input-available");
            return;
        }

        json.WriteString("state", result.IsError ? "output-error" : "output-available");
        WriteOutput(json, result.Text, result.IsError);
    }

    private static void WritePending(Utf8JsonWriter json, PendingCall pending)
    {
        bool asksApproval = pending.Kind == PendingKind.Approval;
        WriteInput(json, pending.Call, pending.Arguments, forClient: !asksApproval);
        json.WriteString("state", asksApproval ? "approval-requested" : "input-available");
        if (asksApproval)
        {
            json.WritePropertyName("approval");
            json.WriteObject(() => json.WriteString("id", pending.Id));
        }
    }
}
