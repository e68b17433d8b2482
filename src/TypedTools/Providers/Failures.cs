using System.Net;

namespace TypedTools.Providers;

/// <summary>Makes every <see cref="ProviderException"/>, so that none can hold a key.</summary>
internal static class Failures
{
    public static ProviderException Configuration(string? provider, string message) => new(message) { Kind = ProviderErrorKind.Configuration, Provider = provider };

    public static ProviderException Unsupported(this WireRequest request, string what, Media[]? refused = null) =>
        request.Failure(ProviderErrorKind.Unsupported, $"cannot take {what}", refused: refused);

    public static ProviderException InvalidReply(this WireRequest request, string problem, Exception? cause = null) =>
        request.Failure(ProviderErrorKind.InvalidReply, $"sent a reply that {problem}", cause);

    public static ProviderException EndedEarly(this WireRequest request, string? lastWords = null) =>
        request.Failure(ProviderErrorKind.Unavailable, $"ended its reply before it was complete{(lastWords is null ? "." : ": " + lastWords)}");

    /// <summary>Makes a failure from the rest of a sentence that begins with the provider's name.</summary>
    public static ProviderException Failure(
        this WireRequest request, ProviderErrorKind kind, string predicate, Exception? cause = null, ErrorReport? report = null, Media[]? refused = null)
    {
        for (Exception? inner = cause; inner is not null; inner = inner.InnerException)
        {
            if (request.Redact(inner.Message) != inner.Message)
            {
                cause = null;
            }
        }

        return new(request.Redact($"'{request.Host.Name}' {predicate}"), cause)
        {
            Kind = kind,
            Provider = request.Host.Name,
            StatusCode = request.Status is 0 ? null : (HttpStatusCode)request.Status,
            ProviderMessage = report?.Message is { } message ? request.Redact(message) : null,
            Code = report?.Code is { } code ? request.Redact(code) : null,
            RetryAfter = report?.RetryAfter,
            RefusedMedia = refused ?? [],
        };
    }

    /// <summary>Whether a JSON reader, or a part that was made from what it read, threw because of the input.</summary>
    public static bool IsMalformedJson(Exception failure) => failure is System.Text.Json.JsonException or InvalidOperationException or ArgumentException or FormatException;

    private static string Redact(this WireRequest request, string text) => request.Endpoint?.Redact(text) ?? text;
}
