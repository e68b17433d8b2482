using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace TypedTools.AspNetCore;

/// <summary>Lists, reads and deletes threads, in either protocol.</summary>
internal static class ThreadEndpoints
{
    public static async Task ListAsync(ChatRequest request)
    {
        IThreadCatalog catalog = RequireCatalog(request);
        CancellationToken aborted = request.Http.RequestAborted;
        string prefix = request.IdPrefix;
        List<string> ids;
        try
        {
            ids = await catalog.ListAsync(prefix).ToListAsync(aborted).ConfigureAwait(false);
        }
        catch (Exception failure) when (failure is not StoredFormatException && !aborted.IsCancellationRequested)
        {
            throw new ThreadStoreException($"The store could not list threads: {failure.Message}", failure);
        }

        await JsonBody.WriteAsync(request.Http.Response, WriteNames).ConfigureAwait(false);

        void WriteNames(Utf8JsonWriter json) =>
            json.WriteArray("threads", ids, id => json.WriteStringValue(id.AsSpan(prefix.Length)));
    }

    public static async Task ReadAsync(
        ChatRequest request,
        Action<Utf8JsonWriter, IEnumerable<Message>, IReadOnlyList<PendingCall>> write)
    {
        int last = MessagesAskedFor(request.Http.Request);
        Conversation thread = await request.ReadAsync(request.RouteThread).ConfigureAwait(false);

        // System messages, such as a summary, were written for the model.
        IEnumerable<Message> shown = thread.History
            .Where(message => message.Role != MessageRole.System)
            .TakeLast(last)
            .SkipWhile(message => message.Role == MessageRole.Tool);
        await JsonBody
            .WriteAsync(request.Http.Response, json => write(json, shown, thread.Pending))
            .ConfigureAwait(false);
    }

    public static async Task DeleteAsync(ChatRequest request)
    {
        RequireCatalog(request);
        ChatThread thread = request.Open(request.RouteThread);
        bool existed = await thread.DeleteAsync(request.Http.RequestAborted).ConfigureAwait(false);
        if (!existed)
        {
            throw new RefusalException(404, "not_found", "There is no such thread.");
        }

        request.Http.Response.StatusCode = StatusCodes.Status204NoContent;
    }

    private static int MessagesAskedFor(HttpRequest request)
    {
        if (request.Query["last"] is not { Count: > 0 } asked)
        {
            return int.MaxValue;
        }

        if (!int.TryParse(asked, NumberStyles.None, CultureInfo.InvariantCulture, out int last))
        {
            throw RefusalException.BadRequest("'last' must be a whole number that is not negative.");
        }

        return last;
    }

    private static IThreadCatalog RequireCatalog(ChatRequest request) =>
        request.Store as IThreadCatalog
        ?? throw new RefusalException(501, "not_supported", "This service cannot list or delete threads.");
}
