using System.Net;

namespace TypedTools.Testing;

internal sealed record Exchange(RecordedRequest Request, RecordedResponse Response);

/// <summary>What a request is matched by. Its headers are never stored.</summary>
internal sealed record RecordedRequest(string Method, string Url, RecordedBody? Body)
{
    public static async Task<RecordedRequest> ReadAsync(HttpRequestMessage request, Scrubber scrubber, CancellationToken cancellationToken) =>
        new(request.Method.Method, scrubber.Url, await RecordedBody.ReadAsync(request.Content, scrubber, isRequest: true, cancellationToken).ConfigureAwait(false));

    public IEnumerable<string> DifferencesFrom(RecordedRequest recorded)
    {
        if ((Method, Url) != (recorded.Method, recorded.Url))
        {
            yield return $"address: expected {recorded.Method} {recorded.Url}, got {Method} {Url}";
        }

        foreach (string difference in JsonDiff.Between(recorded.Body?.Value ?? default, Body?.Value ?? default, "body"))
        {
            yield return difference;
        }
    }
}

internal sealed record RecordedResponse(int Status, IReadOnlyDictionary<string, string> Headers, RecordedBody? Body)
{
    // The others name accounts, set cookies, or change with every request.
    private static readonly string[] KeptHeaders = ["content-type", "retry-after", "retry-after-ms", "x-should-retry"];

    public static async Task<RecordedResponse> ReadAsync(HttpResponseMessage response, Scrubber scrubber, CancellationToken cancellationToken) => new(
        (int)response.StatusCode,
        response.Headers.NonValidated.Concat(response.Content.Headers.NonValidated)
            .Where(header => KeptHeaders.Contains(header.Key, StringComparer.OrdinalIgnoreCase))
            .ToDictionary(header => header.Key.ToLowerInvariant(), header => scrubber.Clean(header.Value.ToString())),
        await RecordedBody.ReadAsync(response.Content, scrubber, isRequest: false, cancellationToken).ConfigureAwait(false));

    public HttpResponseMessage ToMessage(HttpRequestMessage request)
    {
        var message = new HttpResponseMessage((HttpStatusCode)Status) { RequestMessage = request, Content = new ByteArrayContent(Body?.ToBytes() ?? []) };
        foreach ((string name, string value) in Headers)
        {
            if (!message.Headers.TryAddWithoutValidation(name, value))
            {
                message.Content.Headers.TryAddWithoutValidation(name, value);
            }
        }

        return message;
    }
}
