using System.Text.Json;

namespace TypedTools.Testing;

/// <summary>What a request is matched by. Its headers are never stored.</summary>
internal sealed record RecordedRequest(string Method, string Url, RecordedBody? Body)
{
    public static async Task<RecordedRequest> ReadAsync(
        HttpRequestMessage request,
        Scrubber scrubber,
        CancellationToken cancellationToken)
    {
        string method = request.Method.Method;
        RecordedBody? body = await RecordedBody
            .ReadAsync(request.Content, scrubber, isRequest: true, cancellationToken)
            .ConfigureAwait(false);
        return new RecordedRequest(method, scrubber.Url, body);
    }

    public bool Matches(RecordedRequest recorded) => !DifferencesFrom(recorded).Any();

    public IEnumerable<string> DifferencesFrom(RecordedRequest recorded)
    {
        if (Method != recorded.Method || Url != recorded.Url)
        {
            yield return $"address: expected {recorded.Method} {recorded.Url}, got {Method} {Url}";
        }

        JsonElement expected = recorded.Body?.Value ?? default;
        JsonElement actual = Body?.Value ?? default;
        foreach (string difference in JsonDiff.Between(expected, actual, "body"))
        {
            yield return difference;
        }
    }
}
