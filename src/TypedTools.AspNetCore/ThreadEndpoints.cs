using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace TypedTools.AspNetCore;

/// <summary>Lists, reads and deletes threads, in either protocol.</summary>
internal static class ThreadEndpoints
{
    public static async Task ListAsync(ChatRequest request)
    {
        IThreadCatalog catalog = Catalog(request);
        string prefix = request.IdPrefix;
        List<string> ids;
        try
        {
            ids = await catalog.ListAsync(prefix).ToListAsync(request.Http.RequestAborted).ConfigureAwait(false);
        }
        catch (Exception failure) when (failure is not StoredFormatException && !request.Http.RequestAborted.IsCancellationRequested)
        {
            throw new ThreadStoreException($"The store could not list threads: {failure.Message}", failure);
        }

        await JsonBody.WriteAsync(request.Http.Response, json => json.WriteArray("threads", ids, id => json.WriteStringValue(id.AsSpan(prefix.Length)))).ConfigureAwait(false);
    }

    public static async Task ReadAsync(ChatRequest request, Action<Utf8JsonWriter, IEnumerable<Message>, IReadOnlyList<PendingCall>> write)
    {
        int last = int.MaxValue;
        if (request.Http.Request.Query["last"] is { Count: > 0 } asked && !int.TryParse(asked, NumberStyles.None, CultureInfo.InvariantCulture, out last))
        {
            throw RefusalException.BadRequest("'last' must be a whole number that is not negative.");
        }

        Conversation thread = await request.ReadAsync(request.RouteThread).ConfigureAwait(false);

        // System messages, such as a summary, were written for the model.
        IEnumerable<Message> shown = thread.History.Where(message => message.Role != MessageRole.System).TakeLast(last).SkipWhile(message => message.Role == MessageRole.Tool);
        await JsonBody.WriteAsync(request.Http.Response, json => write(json, shown, thread.Pending)).ConfigureAwait(false);
    }

    public static async Task DeleteAsync(ChatRequest request)
    {
        Catalog(request);
        request.Http.Response.StatusCode = await request.Open(request.RouteThread).DeleteAsync(request.Http.RequestAborted).ConfigureAwait(false)
            ? StatusCodes.Status204NoContent
            : throw new RefusalException(404, "not_found", "There is no such thread.");
    }

    private static IThreadCatalog Catalog(ChatRequest request) =>
        request.Store as IThreadCatalog ?? throw new RefusalException(501, "not_supported", "This service cannot list or delete threads.");
}
