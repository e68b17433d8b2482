using System.Text.Json;
using AotConsumer;

using var server = new LoopbackModel();
using var http = new HttpClient(new SocketsHttpHandler());

JsonElement call = (await AskAsync("user", "What is in stock?")).GetProperty("tool_calls")[0].GetProperty("function");
int count = JsonElement.Parse(call.GetProperty("arguments").GetString()).GetProperty("count").GetInt32();
JsonElement answer = await AskAsync("tool", $$"""[{"name":"tea","count":{{count}}},{"name":"café","count":{{count}}}]""");

Console.WriteLine(answer.GetProperty("content").GetString());

// Only what any program must pay for: the runtime, HttpClient and two requests.
async Task<JsonElement> AskAsync(string role, string content)
{
    using var body = new StringContent($$"""{"messages":[{"role":"{{role}}","content":"{{JsonEncodedText.Encode(content)}}"}]}""");
    using HttpResponseMessage response = await http.PostAsync($"{server.BaseUrl}/chat/completions", body);
    return JsonElement.Parse(await response.Content.ReadAsByteArrayAsync()).GetProperty("choices")[0].GetProperty("message");
}
