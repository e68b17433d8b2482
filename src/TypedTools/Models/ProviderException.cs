using System.Net;

namespace TypedTools;

/// <summary>A request to a model failed.</summary>
/// <param name="message">What went wrong.</param>
/// <param name="innerException">The cause, if there is one.</param>
public sealed class ProviderException(string message, Exception? innerException = null)
    : Exception(message, innerException)
{
    /// <summary>What kind of failure it is.</summary>
    public ProviderErrorKind Kind { get; init; }

    /// <summary>The provider's prefix.</summary>
    public string? Provider { get; init; }

    /// <summary>The HTTP status, if a response arrived.</summary>
    public HttpStatusCode? StatusCode { get; init; }

    /// <summary>The provider's own words.</summary>
    public string? ProviderMessage { get; init; }

    /// <summary>The provider's own error code.</summary>
    public string? Code { get; init; }

    /// <summary>How long the provider asked us to wait.</summary>
    public TimeSpan? RetryAfter { get; init; }

    /// <summary>The media of the request that the provider cannot take, if that is why it failed.</summary>
    public IReadOnlyList<Media> RefusedMedia { get; init; } = [];

    /// <summary>Whether the same request may succeed later.</summary>
    public bool IsTransient => Kind is ProviderErrorKind.Overloaded or ProviderErrorKind.Unavailable;
}
