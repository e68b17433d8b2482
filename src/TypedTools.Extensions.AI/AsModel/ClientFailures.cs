using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.AI;
using TypedTools.Providers;

namespace TypedTools.Extensions.AI;

/// <summary>Each SDK throws its own exceptions, and a model promises one type.</summary>
internal static class ClientFailures
{
    public static bool IsTheProviders(Exception failure, CancellationToken cancellationToken) =>
        failure is not ProviderException && !(failure is OperationCanceledException && cancellationToken.IsCancellationRequested);

    public static ProviderException Unsupported(string provider, string message, params Media[] refused) =>
        new(message) { Kind = ProviderErrorKind.Unsupported, Provider = provider, RefusedMedia = refused };

    public static ProviderException Reported(string provider, ErrorContent error) => new($"The request to {provider} failed: {error.Message}")
    {
        Provider = provider,
        ProviderMessage = error.Message,
        Code = error.ErrorCode,
        Kind = FailureKinds.Of(0, error.ErrorCode),
    };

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
            Kind = status is null && causes.Exists(IsNetworkFailure) ? ProviderErrorKind.Unavailable : FailureKinds.Of((int?)status ?? 0, null),
        };
    }

    private static bool IsNetworkFailure(Exception cause) =>
        cause is HttpRequestException or IOException or SocketException or TimeoutException or OperationCanceledException;
}
