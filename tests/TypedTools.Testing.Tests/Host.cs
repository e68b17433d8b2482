using System.Net;

namespace TypedTools.Testing.Tests;

/// <summary>Stands where the network would be.</summary>
internal sealed class Host(Func<string, HttpContent> answer, HttpStatusCode status = HttpStatusCode.OK) : HttpMessageHandler
{
    public List<string> Bodies { get; } = [];

    public static HttpContent Json(string json) => new StringContent(json, null, "application/json");

    public static string Keys(string variable) => variable.EndsWith("_KEY", StringComparison.Ordinal) ? "sk-a-real-key" : null;

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        string body = await request.Content.ReadAsStringAsync(cancellationToken);
        Bodies.Add(body);
        return new(status) { Content = answer(body), Headers = { { "set-cookie", "session=private" }, { "retry-after", "3" } } };
    }
}
