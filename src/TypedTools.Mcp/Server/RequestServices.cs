using System.Security.Claims;
using Microsoft.Extensions.DependencyInjection;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;

namespace TypedTools.Mcp;

/// <summary>
/// Services, and what the SDK's own tools can take as parameters. A scope opened from here offers those too.
/// </summary>
internal sealed class RequestServices(RequestContext<CallToolRequestParams> request, IServiceProvider? services)
    : IKeyedServiceProvider, IServiceScopeFactory
{
    // Resolved now: a tool may open a scope after the request's own services are disposed.
    private readonly IServiceScopeFactory? _scopes = services?.GetService<IServiceScopeFactory>();

    public object? GetService(Type serviceType)
    {
        if (serviceType == typeof(McpServer))
        {
            return request.Server;
        }

        if (serviceType == typeof(RequestContext<CallToolRequestParams>))
        {
            return request;
        }

        if (serviceType == typeof(ClaimsPrincipal) && request.User is { } user)
        {
            return user;
        }

        if (serviceType == typeof(IServiceScopeFactory) && _scopes is not null)
        {
            return this;
        }

        return services?.GetService(serviceType);
    }

    public object? GetKeyedService(Type serviceType, object? serviceKey) => serviceKey is null
        ? GetService(serviceType)
        : (services as IKeyedServiceProvider)?.GetKeyedService(serviceType, serviceKey);

    public object GetRequiredKeyedService(Type serviceType, object? serviceKey) =>
        GetKeyedService(serviceType, serviceKey) ?? throw new InvalidOperationException(
            $"No service of the type {serviceType} is registered under the key '{serviceKey}'.");

    public IServiceScope CreateScope() => new Scope(request, _scopes!.CreateAsyncScope());

    private sealed class Scope(RequestContext<CallToolRequestParams> request, AsyncServiceScope inner)
        : IServiceScope, IAsyncDisposable
    {
        public IServiceProvider ServiceProvider { get; } = new RequestServices(request, inner.ServiceProvider);

        public void Dispose() => inner.Dispose();

        public ValueTask DisposeAsync() => inner.DisposeAsync();
    }
}
