using System.Buffers;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using TypedTools.Hosting;

namespace TypedTools.AspNetCore;

/// <summary>A request from a known owner. Every way to a thread leads through here, and so stays among that owner's threads.</summary>
internal sealed class ChatRequest(HttpContext http, string owner, Step step, ChatEndpointOptions options)
{
    private const int MaxNameLength = 200;

    // Servers decode or normalise these in a path, so a name that held one could be written and never read.
    private static readonly SearchValues<char> NotInNames = SearchValues.Create([.. "/\\", .. Enumerable.Range(0, 256).Select(code => (char)code).Where(char.IsControl)]);

    public HttpContext Http => http;

    public string IdPrefix => ChatEndpoints.GetThreadId(owner, "");

    public string RouteThread => (string)http.Request.RouteValues["thread"]!;

    public IThreadStore Store => field ??= http.RequestServices.GetRequiredService<IThreadStore>();

    public static async Task HandleAsync(HttpContext http, Step step, ChatEndpointOptions options, Func<ChatRequest, Task> handle)
    {
        http.Response.Headers.CacheControl = "no-store";
        try
        {
            string owner = options.Owner(http) is { Length: > 0 } known ? known : throw new RefusalException(401, "unauthenticated", "Sign in to use the chat.");
            await handle(new ChatRequest(http, owner, step, options)).ConfigureAwait(false);
        }
        catch (Exception failure) when (failure is OperationCanceledException or IOException && http.RequestAborted.IsCancellationRequested)
        {
            // The client has gone, and there is no one to tell.
        }
        catch (Exception failure) when (!http.Response.HasStarted)
        {
            await Problem.Report(failure, http).WriteAsync(http.Response).ConfigureAwait(false);
        }
    }

    public Task<BodyValue> ReadBodyAsync() => JsonBody.ReadAsync(http, options.MaxRequestBytes);

    public ChatThread Open(string? name) => Open(name, Store);

    public Task<Conversation> ReadAsync(string? name) => Open(name).GetConversationAsync(http.RequestAborted);

    public Task SendAsync(string? name, string? model, IReadOnlyList<ContentPart> parts, StreamFormat format) => parts.Count > 0
        ? AnswerAsync(name, model, Message.User(parts), format)
        : throw RefusalException.BadRequest("A message needs text or a file.");

    /// <summary>Runs a turn after a new message, or after none.</summary>
    public Task AnswerAsync(string? name, string? model, Message? message, StreamFormat format)
    {
        var watch = new StoreWatch(Store);
        ChatThread thread = Open(name, watch);
        IAsyncEnumerable<RunEvent> events = message is null ? thread.StreamAsync(step, RunOptionsFor(model)) : thread.StreamAsync(message, step, RunOptionsFor(model));
        return TurnResponse.StreamAsync(http, events, watch.FirstWrite, format, options.KeepAlive);
    }

    // No watch here: the first write only takes the turn, and the first event comes as soon as the decisions are stored.
    public Task ResumeAsync(string? name, string? model, IReadOnlyList<Decision> decisions, StreamFormat format) =>
        TurnResponse.StreamAsync(http, Open(name).StreamResumeAsync(decisions, step, RunOptionsFor(model)), null, format, options.KeepAlive);

    private ChatThread Open(string? name, IThreadStore store) => name is { Length: > 0 and <= MaxNameLength } and not ("." or "..") && !name.AsSpan().ContainsAny(NotInNames)
        ? new ChatThread(IdPrefix + name, store, options.Threads)
        : throw RefusalException.BadRequest($"A thread's name has 1 to {MaxNameLength} characters, with no slash, backslash or control character, and is not '.' or '..'.");

    private RunOptions RunOptionsFor(string? model)
    {
        RunOptions run = http.RequestServices.GetRequiredService<RunOptions>() with { UserId = owner };
        if (model is not null)
        {
            ModelCatalog catalog = http.RequestServices.GetRequiredService<ModelCatalog>();
            run = run with { Providers = catalog.Find(model) ?? throw RefusalException.BadRequest($"That model is not on offer. The choices are [{string.Join(", ", catalog.Models)}].") };
        }

        return options.ConfigureRun?.Invoke(http, run) ?? run;
    }
}
