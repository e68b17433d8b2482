using System.Net;

namespace TypedTools.Bridges.Tests;

/// <summary>Answers with recorded responses in order, and keeps the requests. Nothing reaches a network.</summary>
internal sealed class CannedHandler(params JsonNode[] responses) : HttpMessageHandler
{
    public List<string> Requests { get; } = [];

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        JsonNode response = responses[Requests.Count];
        Requests.Add(await request.Content.ReadAsStringAsync(cancellationToken));
        string body = (string)response["body"];
        return new((HttpStatusCode)(int)response["status"])
        {
            Content = new StringContent(body, null, body.TrimStart().StartsWith('{') ? "application/json" : "text/event-stream"),
            RequestMessage = request,
        };
    }
}
