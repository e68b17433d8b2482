using System.Security.Claims;
using Microsoft.Extensions.DependencyInjection;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;

namespace TypedTools.Mcp;

/// <summary>The request's services, and what the SDK's own tools can take as parameters.</summary>
internal sealed class RequestServices(RequestContext<CallToolRequestParams> request) : IKeyedServiceProvider
{
    public object? GetService(Type serviceType) =>
        serviceType == typeof(McpServer) ? request.Server
        : serviceType == typeof(RequestContext<CallToolRequestParams>) ? request
        : serviceType == typeof(ClaimsPrincipal) && request.User is { } user ? user
        : request.Services?.GetService(serviceType);

    public object? GetKeyedService(Type serviceType, object? serviceKey) =>
        serviceKey is null ? GetService(serviceType) : (request.Services as IKeyedServiceProvider)?.GetKeyedService(serviceType, serviceKey);

    public object GetRequiredKeyedService(Type serviceType, object? serviceKey) =>
        GetKeyedService(serviceType, serviceKey) ?? throw new InvalidOperationException($"No service of the type {serviceType} is registered under the key '{serviceKey}'.");
}
