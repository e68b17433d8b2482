namespace TypedTools;

/// <summary>Why a request to a model failed.</summary>
public enum ProviderErrorKind
{
    /// <summary>The provider rejected the request.</summary>
    Rejected,

    /// <summary>A key, a base URL or a model name is missing or malformed. Nothing was sent.</summary>
    Configuration,

    /// <summary>The provider cannot take a part, a schema or a setting. Nothing was sent.</summary>
    Unsupported,

    /// <summary>The provider refused the key.</summary>
    Authentication,

    /// <summary>The account's quota is spent.</summary>
    QuotaExceeded,

    /// <summary>A rate limit, or a provider that is over capacity.</summary>
    Overloaded,

    /// <summary>A server error, a network failure, a time-out or a stream that ended early.</summary>
    Unavailable,

    /// <summary>The reply was malformed or too large.</summary>
    InvalidReply,
}
