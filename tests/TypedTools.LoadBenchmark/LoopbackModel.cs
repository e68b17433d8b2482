using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using TypedTools.Web.Tests;

namespace TypedTools.LoadBenchmark;

/// <summary>A Chat Completions server that calls a tool and then answers. Each answer stops half-way until all the chats are there, so they truly overlap.</summary>
internal sealed class LoopbackModel(WebApplication app, int chats) : IAsyncDisposable
{
    public const int Pieces = 40;

    private const string Piece = "a word ";

    private readonly ConcurrentDictionary<int, TaskCompletionSource> _gates = new();
    private readonly Lock _counts = new();
    private int _arrived, _open;

    public static string Answer { get; } = string.Concat(Enumerable.Repeat(Piece, Pieces));

    public string Address => app.Urls.Single();

    public int MostAtOnce { get; private set; }

    public static async Task<LoopbackModel> StartAsync(int chats)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        WebApplication app = builder.Build();
        var model = new LoopbackModel(app, chats);
        app.Run(model.ReplyAsync);
        await app.StartAsync();
        return model;
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private static Task SendAsync(HttpResponse response, object delta, string finish = null) =>
        response.WriteAsync($"data: {JsonSerializer.Serialize(new { choices = new[] { new { index = 0, delta, finish_reason = finish } } })}\n\n");

    private async Task ReplyAsync(HttpContext http)
    {
        JsonElement[] messages = (await http.Request.ReadFromJsonAsync<JsonElement>()).Items("messages");
        http.Response.ContentType = "text/event-stream";
        if (messages[^1].Text("role") == "user")
        {
            var function = new { name = "calculate", arguments = """{"operation":"multiply","a":15,"b":23}""" };
            await SendAsync(http.Response, new { tool_calls = new[] { new { index = 0, id = $"call_{messages.Length}", type = "function", function } } }, "tool_calls");
        }
        else
        {
            for (int piece = 1; piece <= Pieces; piece++)
            {
                await SendAsync(http.Response, new { content = Piece }, piece == Pieces ? "stop" : null);
                await (piece == Pieces / 2 ? MeetAsync() : Task.Delay(50));
            }
        }

        await http.Response.WriteAsync("data: [DONE]\n\n");
    }

    private async Task MeetAsync()
    {
        TaskCompletionSource gate;
        lock (_counts)
        {
            MostAtOnce = Math.Max(MostAtOnce, ++_open);
            gate = _gates.GetOrAdd(_arrived++ / chats, _ => new(TaskCreationOptions.RunContinuationsAsynchronously));
            if (_arrived % chats == 0)
            {
                gate.SetResult();
            }
        }

        // If a chat has failed, the rest go on without it.
        await gate.Task.WaitAsync(TimeSpan.FromSeconds(45)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (_counts)
        {
            _open--;
        }
    }
}
