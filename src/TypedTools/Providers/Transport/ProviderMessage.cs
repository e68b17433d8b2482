using System.Net;

namespace TypedTools.Providers;

/// <summary>
/// An HTTP request whose key does not follow a redirect, even through a client that follows them. Such a client strips
/// only <c>Authorization</c>. So once the request is on a connection, the other headers move to the content: a redirect
/// that becomes a GET drops them with it, and one that sends the content again is stopped before its headers are
/// flushed.
/// </summary>
internal sealed class ProviderMessage : HttpRequestMessage
{
    private readonly WireRequest _request;
    private Dictionary<string, string>? _guarded;
    private Uri? _sentTo;
    private bool _resentElsewhere;

    private ProviderMessage(WireRequest request, Uri url)
        : base(HttpMethod.Post, url)
    {
        _request = request;
    }

    public bool WasRedirected => _resentElsewhere || Method == HttpMethod.Get;

    public static ProviderMessage Create(
        WireRequest request,
        Endpoint endpoint,
        RequestBody body,
        IReadOnlyDictionary<string, string>? providerHeaders)
    {
        var message = new ProviderMessage(request, endpoint.UrlFor(request));
        message.Content = new BodyContent(message, body);
        message.Content.Headers.TryAddWithoutValidation("Content-Type", "application/json");
        message.SetKey(endpoint);
        message.SetHeaders(providerHeaders);
        message.SetHeaders(request.Settings.ExtraHeaders);
        request.Wire.AddHeaders(message, request);
        return message;
    }

    public string? GetHeader(string name) => _guarded?.GetValueOrDefault(name);

    public void SetHeader(string name, string? value)
    {
        if (Headers.NonValidated.Contains(name))
        {
            Headers.Remove(name);
        }

        if (value is null || value.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            throw BadHeader(name);
        }

        if (!Headers.TryAddWithoutValidation(name, value))
        {
            throw BadHeader(name);
        }

        _guarded ??= new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        _guarded[name] = value;
    }

    private ProviderException BadHeader(string name) => Failures.Configuration(
        _request.Host.Name,
        $"The header '{name}' cannot be sent: its name or its value is not allowed in a request.");

    private void SetKey(Endpoint endpoint)
    {
        if (endpoint.Key is null)
        {
            return;
        }

        string? keyHeader = _request.Host.KeyHeader ?? _request.Wire.KeyHeader;
        if (keyHeader is null)
        {
            Headers.TryAddWithoutValidation("Authorization", endpoint.Bearer);
        }
        else
        {
            SetHeader(keyHeader, endpoint.Key);
        }
    }

    private void SetHeaders(IReadOnlyDictionary<string, string>? headers)
    {
        if (headers is null)
        {
            return;
        }

        foreach ((string name, string value) in headers)
        {
            SetHeader(name, value);
        }
    }

    private void BeforeWriting(HttpContent content, Stream destination)
    {
        // A handler that only reads the content into memory has sent nothing,
        // and should find the headers where they belong.
        if (destination.CanSeek || destination.GetType().DeclaringType == typeof(HttpContent))
        {
            return;
        }

        if (_sentTo is not null && _sentTo != RequestUri)
        {
            _resentElsewhere = true;
            throw new HttpRequestException("The request was redirected.");
        }

        if (_sentTo is null)
        {
            MoveGuardedHeadersTo(content);
        }

        _sentTo = RequestUri;
    }

    private void MoveGuardedHeadersTo(HttpContent content)
    {
        if (_guarded is null)
        {
            return;
        }

        foreach ((string name, string value) in _guarded)
        {
            if (!Headers.NonValidated.Contains(name))
            {
                continue;
            }

            if (content.Headers.TryAddWithoutValidation(name, value))
            {
                Headers.Remove(name);
            }
        }
    }

    private sealed class BodyContent(ProviderMessage message, RequestBody body) : HttpContent
    {
        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
            SerializeToStreamAsync(stream, context, CancellationToken.None);

        protected override Task SerializeToStreamAsync(
            Stream stream,
            TransportContext? context,
            CancellationToken cancellationToken)
        {
            message.BeforeWriting(this, stream);
            return body.CopyToAsync(stream, cancellationToken);
        }

        protected override void SerializeToStream(
            Stream stream,
            TransportContext? context,
            CancellationToken cancellationToken)
        {
            message.BeforeWriting(this, stream);
            stream.Write(body.ToArray());
        }

        protected override bool TryComputeLength(out long length)
        {
            length = body.Length;
            return true;
        }
    }
}
