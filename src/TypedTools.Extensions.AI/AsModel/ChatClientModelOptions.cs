using System.Net;
using Microsoft.Extensions.AI;

namespace TypedTools.Extensions.AI;

/// <summary>How an <see cref="IChatClient"/> serves as a model.</summary>
public sealed record ChatClientModelOptions
{
    /// <summary>
    /// The name as <c>provider/model</c>, by which prices and traces know it.
    /// By default it comes from the client's metadata.
    /// </summary>
    public string? Name { get; init; }

    /// <summary>Changes the options of each request, for what only the client's own SDK can express.</summary>
    public Action<ChatOptions, ModelRequest>? ConfigureRequest { get; init; }

    /// <summary>
    /// Reads the HTTP status from the SDK's own exception type, so that retries can tell what is transient.
    /// </summary>
    public Func<Exception, HttpStatusCode?>? GetStatusCode { get; init; }
}
