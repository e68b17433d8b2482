using System.Net;
using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Makes every <see cref="ProviderException"/>, so that none can hold a key.</summary>
internal static class Failures
{
    public static ProviderException Configuration(string? provider, string message) =>
        new(message) { Kind = ProviderErrorKind.Configuration, Provider = provider };

    public static ProviderException Unsupported(this WireRequest request, string what, Media[]? refused = null) =>
        request.Failure(ProviderErrorKind.Unsupported, $"cannot take {what}", refused: refused);

    public static ProviderException InvalidReply(this WireRequest request, string problem, Exception? cause = null) =>
        request.Failure(ProviderErrorKind.InvalidReply, $"sent a reply that {problem}", cause);

    public static ProviderException EndedEarly(this WireRequest request, string? lastWords = null)
    {
        string ending = lastWords is null ? "." : ": " + lastWords;
        return request.Failure(ProviderErrorKind.Unavailable, $"ended its reply before it was complete{ending}");
    }

    /// <summary>Makes a failure from the rest of a sentence that begins with the provider's name.</summary>
    public static ProviderException Failure(
        this WireRequest request,
        ProviderErrorKind kind,
        string predicate,
        Exception? cause = null,
        ErrorReport? report = null,
        Media[]? refused = null)
    {
        Exception? safeCause = RevealsKey(cause, request) ? null : cause;
        return new ProviderException(request.Redact($"'{request.Host.Name}' {predicate}"), safeCause)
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
    public static bool IsMalformedJson(Exception failure) =>
        failure is JsonException or InvalidOperationException or ArgumentException or FormatException;

    public static string Redact(this WireRequest request, string text) => request.Endpoint?.Redact(text) ?? text;

    private static bool RevealsKey(Exception? failure, WireRequest request)
    {
        for (Exception? inner = failure; inner is not null; inner = inner.InnerException)
        {
            if (request.Redact(inner.Message) != inner.Message)
            {
                return true;
            }
        }

        return false;
    }
}
