namespace TypedTools.Providers;

/// <summary>A provider's address and key, checked.</summary>
internal sealed class Endpoint
{
    // A shorter key is a stand-in such as "ollama", and hiding it would only garble messages.
    private const int ShortestSecret = 8;

    private readonly string _baseUrl;
    private readonly string? _key;
    private readonly string _path;
    private readonly string _query;
    private Route? _last;

    public Endpoint(Host host, string? baseUrl, string? key)
    {
        _baseUrl = baseUrl ?? throw Failures.Configuration(host.Name, $"'{host.Name}' has no address. Set {host.BaseUrlVariable}, or BaseUrl in its ProviderOptions.");
        if (!Uri.TryCreate(baseUrl, UriKind.Absolute, out Uri? url) || url.Scheme is not ("http" or "https") || url.UserInfo.Length > 0)
        {
            // The value is not shown: it may be a key that was put in the wrong variable.
            throw Failures.Configuration(host.Name, $"The base URL of '{host.Name}' ({host.BaseUrlVariable}) must be an absolute http or https URL with no user name or password.");
        }

        Origin = url.GetLeftPart(UriPartial.Authority);
        _path = url.AbsolutePath.TrimEnd('/') is { Length: > 0 } path ? path : host.DefaultPath;
        _query = url.Query;
        _key = key;
        IsElsewhere = host.BaseUrl is not null && !(host.BaseUrl + "/").StartsWith(Origin + "/", StringComparison.Ordinal);
        if (key is null && !IsElsewhere && !host.Has(HostTraits.NeedsNoKey))
        {
            throw Failures.Configuration(host.Name, $"'{host.Name}' needs a key. Set {host.KeyVariable}, or ApiKey in its ProviderOptions.");
        }

        if (key.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            throw Failures.Configuration(host.Name, $"The key of '{host.Name}' ({host.KeyVariable}) holds a line break or another character that an HTTP header cannot.");
        }

        Key = key is "" ? null : key;
        Bearer = Key is null ? null : "Bearer " + Key;
    }

    /// <summary>The scheme, host and port, which is all of the address that an error shows.</summary>
    public string Origin { get; }

    /// <summary>Whether this is another server than the provider's own.</summary>
    public bool IsElsewhere { get; }

    public string? Key { get; }

    public string? Bearer { get; }

    public bool IsFor(string? baseUrl, string? key) => baseUrl == _baseUrl && key == _key;

    public Uri UrlFor(WireRequest request)
    {
        if (_last is not { } route || route.Wire != request.Wire || route.Model != request.Model || route.IsStreamed != request.IsStreamed)
        {
            string path = request.Wire.Path(_path, request);
            string query = _query.Length > 1 && path.Contains('?', StringComparison.Ordinal) ? "&" + _query[1..] : _query;
            _last = route = new Route(request.Wire, request.Model, request.IsStreamed, new Uri(Origin + path + query));
        }

        return route.Url;
    }

    public string Redact(string text) => Key is { Length: >= ShortestSecret } ? text.Replace(Key, "[redacted]", StringComparison.Ordinal) : text;

    private sealed record Route(Wire Wire, string Model, bool IsStreamed, Uri Url);
}
