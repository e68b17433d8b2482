using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.AI;
using TypedTools.Providers;

namespace TypedTools.Extensions.AI;

/// <summary>Each SDK throws its own exceptions, and a model promises one type.</summary>
internal static class ClientFailures
{
    // Some SDKs also report this when no response came.
    private const int NoStatus = 0;

    public static bool IsTheProviders(Exception failure, CancellationToken cancellationToken) => failure switch
    {
        ProviderException => false,
        OperationCanceledException => !cancellationToken.IsCancellationRequested,
        _ => true,
    };

    public static ProviderException Unsupported(string provider, string message, params Media[] refused) => new(message)
    {
        Kind = ProviderErrorKind.Unsupported,
        Provider = provider,
        RefusedMedia = refused,
    };

    public static ProviderException Reported(string provider, ErrorContent error)
    {
        return new ProviderException($"The request to {provider} failed: {error.Message}")
        {
            Provider = provider,
            ProviderMessage = error.Message,
            Code = error.ErrorCode,
            Kind = FailureKinds.Of(NoStatus, error.ErrorCode),
        };
    }

    public static ProviderException Wrap(
        string provider,
        Exception failure,
        Func<Exception, HttpStatusCode?>? getStatusCode)
    {
        List<Exception> causes = [];
        for (Exception? cause = failure; cause is not null; cause = cause.InnerException)
        {
            causes.Add(cause);
        }

        HttpStatusCode? status = causes
            .Select(cause => getStatusCode?.Invoke(cause) ?? (cause as HttpRequestException)?.StatusCode)
            .FirstOrDefault(code => (int?)code > NoStatus);
        bool isUnreachable = status is null && causes.Exists(IsNetworkFailure);
        int statusNumber = (int?)status ?? NoStatus;
        return new ProviderException($"The request to {provider} failed: {failure.Message}", failure)
        {
            Provider = provider,
            ProviderMessage = failure.Message,
            StatusCode = status,
            Kind = isUnreachable ? ProviderErrorKind.Unavailable : FailureKinds.Of(statusNumber, code: null),
        };
    }

    private static bool IsNetworkFailure(Exception cause) => cause
        is HttpRequestException or IOException or SocketException or TimeoutException or OperationCanceledException;
}
