using System.Text.Json;

namespace TypedTools.AspNetCore;

/// <summary>The two ways to start a turn. Their bodies have no place for history or arguments.</summary>
internal static class EventEndpoints
{
    public static Task SendAsync(ChatRequest request, BodyValue body)
    {
        body.AllowOnly("text", "files", "model");
        ContentPart[] parts =
        [
            .. body["files"].Items().Select(ToFile),
            .. ClientInput.Text(body["text"].Text()),
        ];
        return request.SendAsync(request.RouteThread, body["model"].Text(), parts, new EventFormat());
    }

    public static async Task DecideAsync(ChatRequest request, BodyValue body)
    {
        body.AllowOnly("decisions", "model");
        BodyValue[] sent = body["decisions"].Items();
        if (sent.Length == 0)
        {
            throw RefusalException.BadRequest("'decisions' needs at least one decision.");
        }

        Decision[] decisions = Array.ConvertAll(sent, ToDecision);
        Conversation paused = await request.ReadAsync(request.RouteThread).ConfigureAwait(false);
        string? model = body["model"].Text();
        await request.ResumeAsync(request.RouteThread, model, decisions, new EventFormat(paused)).ConfigureAwait(false);
    }

    private static Media ToFile(BodyValue file)
    {
        file.AllowOnly("name", "mediaType", "data");
        return ClientInput.File(file["data"].Text(), file["mediaType"].Text(), file["name"].Text());
    }

    private static Decision ToDecision(BodyValue sent)
    {
        sent.AllowOnly("id", "approved", "reason", "result", "error");
        string? id = sent["id"].Text();
        bool? approved = sent["approved"].Flag();
        bool hasResult = sent["result"].Json.ValueKind != JsonValueKind.Undefined;
        string? error = sent["error"].Text();
        if (string.IsNullOrEmpty(id))
        {
            throw MalformedDecision();
        }

        return (approved, hasResult, error) switch
        {
            (approved: true, hasResult: false, error: null) => Decision.Approve(id),
            (approved: false, hasResult: false, error: null) => Decision.Reject(id, sent["reason"].Text()),
            (approved: null, hasResult: true, error: null) => Decision.Result(id, sent["result"].Result()),
            (approved: null, hasResult: false, error: not null) => Decision.Result(id, ToolResult.FromError(error)),
            _ => throw MalformedDecision(),
        };
    }

    private static RefusalException MalformedDecision() =>
        RefusalException.BadRequest("A decision needs an 'id' and exactly one of 'approved', 'result' and 'error'.");
}
