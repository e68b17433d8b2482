using System.Buffers;
using System.Text.Json;
using System.Text.Unicode;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace TypedTools.AspNetCore;

/// <summary>Reads and writes whole JSON bodies, whatever JSON options the application has.</summary>
internal static class JsonBody
{
    public static async Task<BodyValue> ReadAsync(HttpContext http, int limit)
    {
        // A page on another site can post a form with the user's cookies, but not with this type.
        if (!http.Request.HasJsonContentType())
        {
            const string Detail = "The body must be JSON, with the Content-Type application/json.";
            throw new RefusalException(415, "not_json", Detail);
        }

        ReadOnlyMemory<byte> body = await BufferAsync(http, limit).ConfigureAwait(false);
        if (!Utf8.IsValid(body.Span))
        {
            throw RefusalException.BadRequest("The body is not UTF-8.");
        }

        try
        {
            var options = new JsonDocumentOptions { AllowDuplicateProperties = false };
            return new BodyValue(JsonElement.Parse(body.Span, options));
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            // The parser speaks only of what the client sent.
            throw RefusalException.BadRequest($"The body is malformed JSON. {fault.Message}");
        }
    }

    /// <summary>
    /// Writes one object. It is built first, so that a failure on the way can still be answered with its own status.
    /// </summary>
    public static async Task WriteAsync(
        HttpResponse response,
        Action<Utf8JsonWriter> writeFields,
        string contentType = "application/json")
    {
        var body = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(body))
        {
            json.WriteObject(() => writeFields(json));
        }

        response.ContentType = contentType;
        response.ContentLength = body.WrittenCount;
        await response.Body.WriteAsync(body.WrittenMemory, response.HttpContext.RequestAborted).ConfigureAwait(false);
    }

    private static async Task<ReadOnlyMemory<byte>> BufferAsync(HttpContext http, int limit)
    {
        // The server's own limit is only ever raised.
        // Past it, the server drops the connection, and the client may never see the 413.
        IHttpMaxRequestBodySizeFeature? server = http.Features.Get<IHttpMaxRequestBodySizeFeature>();
        if (server is { IsReadOnly: false } && server.MaxRequestBodySize < limit)
        {
            server.MaxRequestBodySize = limit;
        }

        var body = new ArrayBufferWriter<byte>();
        while (Math.Max(body.WrittenCount, http.Request.ContentLength ?? 0) <= limit)
        {
            int read = await http.Request.Body.ReadAsync(body.GetMemory(), http.RequestAborted).ConfigureAwait(false);
            if (read == 0)
            {
                return body.WrittenMemory;
            }

            body.Advance(read);
        }

        throw new RefusalException(Problem.TooLarge(limit));
    }
}
