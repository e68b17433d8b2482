using System.Diagnostics.CodeAnalysis;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using TypedTools.Hosting;

namespace TypedTools.AspNetCore;

/// <summary>Serves a step over HTTP.</summary>
public static class ChatEndpoints
{
    /// <summary>Maps the chat, history and decision endpoints for a step.</summary>
    /// <param name="endpoints">
    /// The application. Its services need <c>AddTypedTools()</c> and an <see cref="IThreadStore"/>.
    /// </param>
    /// <param name="pattern">The route that the endpoints go under.</param>
    /// <param name="step">What answers.</param>
    /// <param name="options">Who owns threads, and more.</param>
    /// <returns>A builder whose conventions, such as <c>RequireAuthorization</c>, apply to all of them.</returns>
    /// <exception cref="InvalidOperationException">A service is missing.</exception>
    public static IEndpointConventionBuilder MapChat(
        this IEndpointRouteBuilder endpoints,
        [StringSyntax("Route")] string pattern,
        Step step,
        ChatEndpointOptions options)
    {
        ArgumentNullException.ThrowIfNull(endpoints);
        ArgumentNullException.ThrowIfNull(pattern);
        ArgumentNullException.ThrowIfNull(step);
        ArgumentNullException.ThrowIfNull(options);
        Require<ModelCatalog>(endpoints, "Call services.AddTypedTools() first.");
        Require<IThreadStore>(
            endpoints,
            "Register one, as in services.AddSingleton<IThreadStore>(_ => new SqliteThreadStore(\"threads.db\")).");

        RouteGroupBuilder group = endpoints.MapGroup(pattern);
        Map("GET", "", ThreadEndpoints.ListAsync);
        Map("DELETE", "{thread}", ThreadEndpoints.DeleteAsync);
        if (options.Protocol == ChatProtocol.AiSdk)
        {
            Map("GET", "{thread}", request => ThreadEndpoints.ReadAsync(request, AiSdkHistory.Write));
            MapPost("", AiSdkEndpoint.PostAsync);
        }
        else
        {
            Map("GET", "{thread}", request => ThreadEndpoints.ReadAsync(request, EventJson.WriteHistory));
            MapPost("{thread}/messages", EventEndpoints.SendAsync);
            MapPost("{thread}/decisions", EventEndpoints.DecideAsync);
        }

        return group;

        void Map(string method, string route, Func<ChatRequest, Task> handle) =>
            group.MapMethods(route, [method], http => ChatRequest.HandleAsync(http, step, options, handle));

        void MapPost(string route, Func<ChatRequest, BodyValue, Task> handle) => Map("POST", route, async request =>
        {
            BodyValue body = await request.ReadBodyAsync().ConfigureAwait(false);
            await handle(request, body).ConfigureAwait(false);
        });
    }

    /// <summary>
    /// The id in the store of an owner's thread, for opening it as a <see cref="ChatThread"/>.
    /// With an empty name, it is the prefix of all that owner's ids.
    /// </summary>
    /// <param name="owner">What <see cref="ChatEndpointOptions.Owner"/> returns.</param>
    /// <param name="thread">The name that the client uses.</param>
    public static string GetThreadId(string owner, string thread)
    {
        ArgumentException.ThrowIfNullOrEmpty(owner);
        ArgumentNullException.ThrowIfNull(thread);

        // The escaped owner holds no slash, so no two owners' ids can meet.
        string escapedOwner = owner
            .Replace("%", "%25", StringComparison.Ordinal)
            .Replace("/", "%2F", StringComparison.Ordinal);
        return $"{escapedOwner}/{thread}";
    }

    private static void Require<TService>(IEndpointRouteBuilder endpoints, string advice)
    {
        IServiceProviderIsService? services = endpoints.ServiceProvider.GetService<IServiceProviderIsService>();
        if (services is not null && !services.IsService(typeof(TService)))
        {
            throw new InvalidOperationException($"MapChat needs the service {typeof(TService)}. {advice}");
        }
    }
}
