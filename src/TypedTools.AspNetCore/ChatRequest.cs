using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using TypedTools.Hosting;

namespace TypedTools.AspNetCore;

/// <summary>
/// A request from a known owner. Every way to a thread leads through here, and so stays among that owner's threads.
/// </summary>
internal sealed class ChatRequest(HttpContext http, string owner, Step step, ChatEndpointOptions options)
{
    public HttpContext Http => http;

    public string IdPrefix => ChatEndpoints.GetThreadId(owner, "");

    public string RouteThread => (string)http.Request.RouteValues["thread"]!;

    public IThreadStore Store => field ??= http.RequestServices.GetRequiredService<IThreadStore>();

    public static async Task HandleAsync(
        HttpContext http,
        Step step,
        ChatEndpointOptions options,
        Func<ChatRequest, Task> handle)
    {
        http.Response.Headers.CacheControl = "no-store";
        try
        {
            string? owner = options.Owner(http);
            if (string.IsNullOrEmpty(owner))
            {
                throw new RefusalException(401, "unauthenticated", "Sign in to use the chat.");
            }

            await handle(new ChatRequest(http, owner, step, options)).ConfigureAwait(false);
        }
        catch (Exception failure) when (HasClientLeft(failure, http))
        {
            // There is no one to tell.
        }
        catch (Exception failure) when (!http.Response.HasStarted)
        {
            Problem problem = Problem.Report(failure, http);
            await problem.WriteAsync(http.Response).ConfigureAwait(false);
        }
    }

    public Task<BodyValue> ReadBodyAsync() => JsonBody.ReadAsync(http, options.MaxRequestBytes);

    public ChatThread Open(string? name) => Open(name, Store);

    public Task<Conversation> ReadAsync(string? name) => Open(name).GetConversationAsync(http.RequestAborted);

    public Task SendAsync(string? name, string? model, IReadOnlyList<ContentPart> parts, StreamFormat format)
    {
        if (parts.Count == 0)
        {
            throw RefusalException.BadRequest("A message needs text or a file.");
        }

        return AnswerAsync(name, model, Message.User(parts), format);
    }

    /// <summary>Runs a turn after a new message, or after none.</summary>
    public Task AnswerAsync(string? name, string? model, Message? message, StreamFormat format)
    {
        var watch = new StoreWatch(Store);
        ChatThread thread = Open(name, watch);
        RunOptions run = RunOptionsFor(model);
        IAsyncEnumerable<RunEvent> events = message is null
            ? thread.StreamAsync(step, run)
            : thread.StreamAsync(message, step, run);
        return TurnResponse.StreamAsync(http, events, watch.FirstWrite, format, options.KeepAlive);
    }

    // No watch here: the first write only takes the turn,
    // and the first event comes as soon as the decisions are stored.
    public Task ResumeAsync(string? name, string? model, IReadOnlyList<Decision> decisions, StreamFormat format)
    {
        ChatThread thread = Open(name);
        IAsyncEnumerable<RunEvent> events = thread.StreamResumeAsync(decisions, step, RunOptionsFor(model));
        return TurnResponse.StreamAsync(http, events, stored: null, format, options.KeepAlive);
    }

    private static bool HasClientLeft(Exception failure, HttpContext http) =>
        failure is OperationCanceledException or IOException && http.RequestAborted.IsCancellationRequested;

    private static RefusalException NotOnOffer(ModelCatalog catalog)
    {
        string choices = string.Join(", ", catalog.Models);
        return RefusalException.BadRequest($"That model is not on offer. The choices are [{choices}].");
    }

    private ChatThread Open(string? name, IThreadStore store)
    {
        ThreadName.RequireValid(name);
        return new ChatThread(IdPrefix + name, store, options.Threads);
    }

    private RunOptions RunOptionsFor(string? model)
    {
        RunOptions run = http.RequestServices.GetRequiredService<RunOptions>() with { UserId = owner };
        if (model is not null)
        {
            ModelCatalog catalog = http.RequestServices.GetRequiredService<ModelCatalog>();
            ProviderRegistry providers = catalog.Find(model) ?? throw NotOnOffer(catalog);
            run = run with { Providers = providers };
        }

        return options.ConfigureRun?.Invoke(http, run) ?? run;
    }
}
