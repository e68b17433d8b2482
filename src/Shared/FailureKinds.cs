namespace TypedTools.Providers;

/// <summary>What an HTTP status and a provider's error code mean, on every provider.</summary>
internal static class FailureKinds
{
    public static ProviderErrorKind Of(int status, string? code)
    {
        return status switch
        {
            _ when status == 402 || Names("insufficient_quota") || Names("billing") => ProviderErrorKind.QuotaExceeded,
            _ when status is 401 or 403 || Names("authentication") => ProviderErrorKind.Authentication,
            429 or 503 or 529 => ProviderErrorKind.Overloaded,
            408 or (>= 500 and < 600 and not (501 or 505)) => ProviderErrorKind.Unavailable,
            >= 400 and < 600 => ProviderErrorKind.Rejected,
            _ when Names("overloaded") || Names("rate_limit") => ProviderErrorKind.Overloaded,
            _ when Names("server_error") || Names("api_error") || Names("timeout") => ProviderErrorKind.Unavailable,
            _ => ProviderErrorKind.Rejected,
        };

        bool Names(string word) => code?.Contains(word, StringComparison.Ordinal) ?? false;
    }
}
