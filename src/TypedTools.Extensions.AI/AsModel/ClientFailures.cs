using System.Net;
using System.Net.Sockets;

namespace TypedTools.Extensions.AI;

/// <summary>Each SDK throws its own exceptions, and a model promises one type.</summary>
internal static class ClientFailures
{
    public static bool IsTheProviders(Exception failure, CancellationToken cancellationToken) =>
        failure is not ProviderException && !(failure is OperationCanceledException && cancellationToken.IsCancellationRequested);

    public static ProviderException Unsupported(string provider, string message) => new(message) { Kind = ProviderErrorKind.Unsupported, Provider = provider };

    public static ProviderException Wrap(string provider, Exception failure, Func<Exception, HttpStatusCode?>? getStatusCode)
    {
        List<Exception> causes = [];
        for (Exception? cause = failure; cause is not null; cause = cause.InnerException)
        {
            causes.Add(cause);
        }

        // Some SDKs report the status 0 when no response came.
        HttpStatusCode? status = causes.Select(cause => getStatusCode?.Invoke(cause) ?? (cause as HttpRequestException)?.StatusCode).FirstOrDefault(code => code > 0);
        return new($"The request to {provider} failed: {failure.Message}", failure)
        {
            Provider = provider,
            ProviderMessage = failure.Message,
            StatusCode = status,
            Kind = (int?)status switch
            {
                401 or 403 => ProviderErrorKind.Authentication,
                402 => ProviderErrorKind.QuotaExceeded,
                429 or 503 or 529 => ProviderErrorKind.Overloaded,
                408 or >= 500 => ProviderErrorKind.Unavailable,
                null when causes.Exists(IsNetworkFailure) => ProviderErrorKind.Unavailable,
                _ => ProviderErrorKind.Rejected,
            },
        };
    }

    private static bool IsNetworkFailure(Exception cause) =>
        cause is HttpRequestException or IOException or SocketException or TimeoutException or OperationCanceledException;
}
