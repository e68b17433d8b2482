namespace TypedTools.Providers;

/// <summary>What an HTTP status and a provider's error code mean, on every provider.</summary>
internal static class FailureKinds
{
    public static ProviderErrorKind Of(int status, string? code)
    {
        if (status == 402 || Mentions(code, "insufficient_quota") || Mentions(code, "billing"))
        {
            return ProviderErrorKind.QuotaExceeded;
        }

        if (status is 401 or 403 || Mentions(code, "authentication"))
        {
            return ProviderErrorKind.Authentication;
        }

        return status switch
        {
            429 or 503 or 529 => ProviderErrorKind.Overloaded,
            501 or 505 => ProviderErrorKind.Rejected,
            408 or (>= 500 and < 600) => ProviderErrorKind.Unavailable,
            >= 400 and < 500 => ProviderErrorKind.Rejected,
            _ => OfCode(code),
        };
    }

    private static ProviderErrorKind OfCode(string? code)
    {
        if (Mentions(code, "overloaded") || Mentions(code, "rate_limit"))
        {
            return ProviderErrorKind.Overloaded;
        }

        if (Mentions(code, "server_error") || Mentions(code, "api_error") || Mentions(code, "timeout"))
        {
            return ProviderErrorKind.Unavailable;
        }

        return ProviderErrorKind.Rejected;
    }

    private static bool Mentions(string? code, string word) =>
        code is not null && code.Contains(word, StringComparison.Ordinal);
}
