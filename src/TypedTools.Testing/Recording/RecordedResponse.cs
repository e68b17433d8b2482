using System.Net;

namespace TypedTools.Testing;

internal sealed record RecordedResponse(int Status, IReadOnlyDictionary<string, string> Headers, RecordedBody? Body)
{
    // The others name accounts, set cookies, or change with every request.
    private static readonly string[] KeptHeaders = ["content-type", "retry-after", "retry-after-ms", "x-should-retry"];

    public static async Task<RecordedResponse> ReadAsync(
        HttpResponseMessage response,
        Scrubber scrubber,
        CancellationToken cancellationToken)
    {
        Dictionary<string, string> headers = response.Headers.NonValidated
            .Concat(response.Content.Headers.NonValidated)
            .Where(header => KeptHeaders.Contains(header.Key, StringComparer.OrdinalIgnoreCase))
            .ToDictionary(header => header.Key.ToLowerInvariant(), header => scrubber.Clean(header.Value.ToString()));
        RecordedBody? body = await RecordedBody
            .ReadAsync(response.Content, scrubber, isRequest: false, cancellationToken)
            .ConfigureAwait(false);
        return new RecordedResponse((int)response.StatusCode, headers, body);
    }

    public HttpResponseMessage ToMessage(HttpRequestMessage request)
    {
        var message = new HttpResponseMessage((HttpStatusCode)Status)
        {
            RequestMessage = request,
            Content = new ByteArrayContent(Body?.ToBytes() ?? []),
        };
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
