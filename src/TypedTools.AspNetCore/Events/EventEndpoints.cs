using System.Text.Json;

namespace TypedTools.AspNetCore;

/// <summary>The two ways to start a turn. Their bodies have no place for history or arguments.</summary>
internal static class EventEndpoints
{
    public static Task SendAsync(ChatRequest request, BodyValue body)
    {
        body.Only("text", "files", "model");
        ContentPart[] parts = [.. body["files"].Items().Select(ToFile), .. ClientInput.Text(body["text"].Text())];
        return request.SendAsync(request.RouteThread, body["model"].Text(), parts, new EventFormat());
    }

    public static async Task DecideAsync(ChatRequest request, BodyValue body)
    {
        Decision[] decisions = body.Only("decisions", "model")["decisions"].Items() is [_, ..] sent
            ? Array.ConvertAll(sent, ToDecision)
            : throw RefusalException.BadRequest("'decisions' needs at least one decision.");
        Conversation paused = await request.ReadAsync(request.RouteThread).ConfigureAwait(false);
        await request.ResumeAsync(request.RouteThread, body["model"].Text(), decisions, new EventFormat(paused)).ConfigureAwait(false);
    }

    private static Media ToFile(BodyValue file) => ClientInput.File(file.Only("name", "mediaType", "data")["data"].Text(), file["mediaType"].Text(), file["name"].Text());

    private static Decision ToDecision(BodyValue sent)
    {
        sent.Only("id", "approved", "reason", "result", "error");
        return (sent["id"].Text(), sent["approved"].Flag(), sent["result"].Json.ValueKind != JsonValueKind.Undefined, sent["error"].Text()) switch
        {
            ({ Length: > 0 } id, true, false, null) => Decision.Approve(id),
            ({ Length: > 0 } id, false, false, null) => Decision.Reject(id, sent["reason"].Text()),
            ({ Length: > 0 } id, null, true, null) => Decision.Result(id, sent["result"].Result()),
            ({ Length: > 0 } id, null, false, { } error) => Decision.Result(id, ToolResult.FromError(error)),
            _ => throw RefusalException.BadRequest("A decision needs an 'id' and exactly one of 'approved', 'result' and 'error'."),
        };
    }
}
