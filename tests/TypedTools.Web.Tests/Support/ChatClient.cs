using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json;

namespace TypedTools.Web.Tests;

/// <summary>One visitor's view of the chat endpoints under /api/chat.</summary>
internal sealed class ChatClient(Uri server, string visitor)
{
    // With no draining, a response that is disposed closes its connection at once, as a browser's tab does.
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseCookies = false, UseProxy = false, MaxResponseDrainSize = 0 });

    public static StringContent Json(object body) => new(body as string ?? JsonSerializer.Serialize(body), Encoding.UTF8, "application/json");

    public static async IAsyncEnumerable<JsonElement> EventsOf(HttpResponseMessage response)
    {
        await foreach (SseItem<string> item in SseParser.Create(await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync()).EnumerateAsync())
        {
            yield return JsonElement.Parse(item.Data);
        }
    }

    public async Task<HttpResponseMessage> RequestAsync(HttpMethod method, string path, HttpContent content = null)
    {
        var request = new HttpRequestMessage(method, new Uri(server, $"/api/chat/{path}")) { Content = content };
        if (visitor is not null)
        {
            request.Headers.Add("Cookie", $"visitor={Uri.EscapeDataString(visitor)}");
        }

        return await Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }

    public Task<HttpResponseMessage> PostAsync(string path, object body) => RequestAsync(HttpMethod.Post, path, Json(body));

    public Task<HttpResponseMessage> PostDecisionAsync(string thread, string id, bool approved = true, string reason = null) =>
        PostAsync($"{thread}/decisions", new { decisions = new[] { new { id, approved, reason } } });

    public Task<List<JsonElement>> SendAsync(string thread, string text) => ReadAsync(PostAsync($"{thread}/messages", new { text }));

    public Task<List<JsonElement>> DecideAsync(string thread, string id, bool approved = true, string reason = null) => ReadAsync(PostDecisionAsync(thread, id, approved, reason));

    public async Task<JsonElement> GetAsync(string path)
    {
        using HttpResponseMessage response = await RequestAsync(HttpMethod.Get, path);
        return JsonElement.Parse(await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync());
    }

    public static async Task<List<JsonElement>> ReadAsync(Task<HttpResponseMessage> posting)
    {
        using HttpResponseMessage response = await posting;
        return await EventsOf(response).ToListAsync();
    }
}

internal static class ChatJson
{
    public static string Text(this JsonElement json, string name) => json.GetProperty(name).ToString();

    public static JsonElement[] Items(this JsonElement json, string name) => [.. json.GetProperty(name).EnumerateArray()];

    public static JsonElement[] Of(this IEnumerable<JsonElement> events, string type) => [.. events.Where(each => each.Text("type") == type)];

    public static string Answer(this IEnumerable<JsonElement> events) => string.Concat(events.Of("text").Select(each => each.Text("text")));

    public static string PendingId(this List<JsonElement> events) => events[^1].Items("pending").Single().Text("id");

    public static JsonElement[] Parts(this JsonElement history) => [.. history.Items("messages").SelectMany(message => message.Items("parts"))];

    public static string[] Texts(this JsonElement history) => [.. history.Parts().Of("text").Select(part => part.Text("text"))];
}
