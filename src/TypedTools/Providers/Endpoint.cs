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
    private Route? _lastRoute;

    public Endpoint(Host host, string? baseUrl, string? key)
    {
        if (baseUrl is null)
        {
            throw Failures.Configuration(
                host.Name,
                $"'{host.Name}' has no address. Set {host.BaseUrlVariable}, or BaseUrl in its ProviderOptions.");
        }

        Uri url = ParseUrl(host, baseUrl);
        string path = url.AbsolutePath.TrimEnd('/');
        _baseUrl = baseUrl;
        _key = key;
        _path = path.Length > 0 ? path : host.DefaultPath;
        _query = url.Query;
        Origin = url.GetLeftPart(UriPartial.Authority);
        IsElsewhere = host.BaseUrl is not null && !HasOrigin(host.BaseUrl, Origin);

        CheckKey(host, key);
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
        if (_lastRoute is { } last && last.IsFor(request))
        {
            return last.Url;
        }

        string path = request.Wire.Path(_path, request);
        bool bothHaveQueries = _query.Length > 1 && path.Contains('?', StringComparison.Ordinal);
        string query = bothHaveQueries ? "&" + _query[1..] : _query;
        var url = new Uri(Origin + path + query);
        _lastRoute = new Route(request.Wire, request.Model, request.IsStreamed, url);
        return url;
    }

    public string Redact(string text) =>
        Key is { Length: >= ShortestSecret } ? text.Replace(Key, "[redacted]", StringComparison.Ordinal) : text;

    private static Uri ParseUrl(Host host, string baseUrl)
    {
        if (Uri.TryCreate(baseUrl, UriKind.Absolute, out Uri? url) && IsPlainHttp(url))
        {
            return url;
        }

        // The value is not shown: it may be a key that was put in the wrong variable.
        throw Failures.Configuration(
            host.Name,
            $"The base URL of '{host.Name}' ({host.BaseUrlVariable}) " +
            "must be an absolute http or https URL with no user name or password.");
    }

    private static bool IsPlainHttp(Uri url) => url.Scheme is "http" or "https" && url.UserInfo.Length == 0;

    private static bool HasOrigin(string url, string origin) =>
        (url + "/").StartsWith(origin + "/", StringComparison.Ordinal);

    private void CheckKey(Host host, string? key)
    {
        if (key is null && !IsElsewhere && !host.Has(HostTraits.NeedsNoKey))
        {
            throw Failures.Configuration(
                host.Name,
                $"'{host.Name}' needs a key. Set {host.KeyVariable}, or ApiKey in its ProviderOptions.");
        }

        if (key.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            throw Failures.Configuration(
                host.Name,
                $"The key of '{host.Name}' ({host.KeyVariable}) " +
                "holds a line break or another character that an HTTP header cannot.");
        }
    }

    private sealed record Route(Wire Wire, string Model, bool IsStreamed, Uri Url)
    {
        public bool IsFor(WireRequest request) =>
            Wire == request.Wire && Model == request.Model && IsStreamed == request.IsStreamed;
    }
}
