using System.Globalization;

namespace TypedTools.Providers;

/// <summary>One attempt at a request: sends it, and reads the reply within the bounds of time and size.</summary>
internal sealed class Exchange : IDisposable
{
    private const int MaxErrorBytes = 64 << 10;
    private const int LeastReadBytes = 2048;

    private readonly WireRequest _request;
    private readonly TransportOptions _options;
    private readonly CancellationToken _callerToken;
    private readonly CancellationTokenSource _deadline;
    private readonly CancellationTokenRegistration _link;
    private readonly ByteBuffer _buffer = new(initialSize: 4 << 10);
    private long _received;

    public Exchange(WireRequest request, TransportOptions options, CancellationToken cancellationToken)
    {
        _request = request;
        _options = options;
        _callerToken = cancellationToken;
        _deadline = new CancellationTokenSource(Timeout.InfiniteTimeSpan, options.TimeProvider);
        _link = cancellationToken.UnsafeRegister(
            static deadline => ((CancellationTokenSource)deadline!).Cancel(),
            _deadline);
        request.Status = 0;
    }

    /// <summary>False once output has reached the caller, or when the provider says not to.</summary>
    public bool MayRetry { get; private set; } = true;

    public async ValueTask<ModelReply> RunAsync(
        HttpClient client,
        ProviderMessage message,
        Func<ModelDelta, ValueTask>? onDelta)
    {
        using HttpResponseMessage response = await SendAsync(client, message).ConfigureAwait(false);
        _request.Status = (int)response.StatusCode;
        if (message.WasRedirected || _request.Status is >= 300 and < 400)
        {
            throw Redirected();
        }

        Stream stream = await OpenAsync(response).ConfigureAwait(false);
        if (!response.IsSuccessStatusCode)
        {
            MayRetry = ErrorReport.Header(response, "x-should-retry") != "false";
            ProviderException error = await ReadErrorAsync(response, stream).ConfigureAwait(false);
            throw error;
        }

        ReplyReader reader = _request.Wire.CreateReader(_request);
        using var framer = new EventFramer(_buffer, _request, _options.MaxEventBytes, response);
        bool hasMore = true;
        while (hasMore && !reader.HasEnded)
        {
            hasMore = await FillAsync(stream).ConfigureAwait(false);
            while (!reader.HasEnded && framer.TryRead(atEnd: !hasMore, out ReplyFrame frame))
            {
                reader.Read(frame);
                await DeliverAsync(reader, onDelta).ConfigureAwait(false);
            }
        }

        return reader.Complete(framer.Stray);
    }

    public void Dispose()
    {
        _link.Dispose();
        _deadline.Dispose();
        _buffer.Dispose();
    }

    private static bool IsNetworkFailure(Exception failure) =>
        failure is HttpRequestException or IOException or OperationCanceledException or InvalidDataException;

    private async ValueTask DeliverAsync(ReplyReader reader, Func<ModelDelta, ValueTask>? onDelta)
    {
        if (onDelta is null)
        {
            return;
        }

        while (reader.TryTakeDelta(out ModelDelta delta))
        {
            _callerToken.ThrowIfCancellationRequested();
            MayRetry = false;
            await onDelta(delta).ConfigureAwait(false);
        }
    }

    private async ValueTask<HttpResponseMessage> SendAsync(HttpClient client, ProviderMessage message)
    {
        TimeSpan limit = _request.IsStreamed ? _options.StallTimeout : _options.ReplyTimeout;
        try
        {
            Task<HttpResponseMessage> sending =
                client.SendAsync(message, HttpCompletionOption.ResponseHeadersRead, _deadline.Token);
            return await WithinAsync(limit, new ValueTask<HttpResponseMessage>(sending)).ConfigureAwait(false);
        }
        catch (Exception failure) when (IsNetworkFailure(failure))
        {
            throw message.WasRedirected ? Redirected() : Explain(failure, limit);
        }
    }

    private async ValueTask<Stream> OpenAsync(HttpResponseMessage response)
    {
        try
        {
            Task<Stream> opening = response.Content.ReadAsStreamAsync(_deadline.Token);
            return await WithinAsync(_options.StallTimeout, new ValueTask<Stream>(opening)).ConfigureAwait(false);
        }
        catch (Exception failure) when (IsNetworkFailure(failure))
        {
            throw Explain(failure, _options.StallTimeout);
        }
    }

    /// <summary>
    /// The clock runs only while the provider is waited for, so a slow caller is never taken for a stall.
    /// </summary>
    private async ValueTask<T> WithinAsync<T>(TimeSpan limit, ValueTask<T> pending)
    {
        if (pending.IsCompleted)
        {
            return await pending.ConfigureAwait(false);
        }

        _deadline.CancelAfter(limit);
        T result = await pending.ConfigureAwait(false);
        _deadline.CancelAfter(Timeout.InfiniteTimeSpan);
        return result;
    }

    /// <summary>Reads more of the body into the buffer. False means that the body has ended.</summary>
    private async ValueTask<bool> FillAsync(Stream stream)
    {
        int count;
        try
        {
            _deadline.Token.ThrowIfCancellationRequested();
            ValueTask<int> reading = stream.ReadAsync(_buffer.GetMemory(LeastReadBytes), _deadline.Token);
            count = await WithinAsync(_options.StallTimeout, reading).ConfigureAwait(false);
        }
        catch (Exception failure) when (IsNetworkFailure(failure))
        {
            throw Explain(failure, _options.StallTimeout);
        }

        _buffer.Advance(count);
        _received += count;
        if (_received > _options.MaxReplyBytes)
        {
            throw _request.InvalidReply(
                $"is larger than the {_options.MaxReplyBytes} bytes that TransportOptions.MaxReplyBytes allows.");
        }

        return count > 0;
    }

    private async ValueTask<ProviderException> ReadErrorAsync(HttpResponseMessage response, Stream stream)
    {
        ProviderException? cause = null;
        try
        {
            bool hasMore = true;
            while (hasMore && _buffer.Length < MaxErrorBytes)
            {
                hasMore = await FillAsync(stream).ConfigureAwait(false);
            }
        }
        catch (ProviderException unreadable)
        {
            // The status still says what went wrong.
            cause = unreadable;
        }

        var report = ErrorReport.Read(_buffer.Written, _request);
        report.ReadDelay(response, _options.TimeProvider);
        return report.ToException(_request, cause);
    }

    private ProviderException Redirected() => _request.Failure(
        ProviderErrorKind.Rejected,
        $"answered from {_request.Endpoint?.Origin} with a redirect, " +
        "which is not followed because it would take the key and the conversation elsewhere. " +
        $"Set {_request.Host.BaseUrlVariable} to the final address.");

    private ProviderException Explain(Exception failure, TimeSpan limit)
    {
        _callerToken.ThrowIfCancellationRequested();
        return _request.Failure(ProviderErrorKind.Unavailable, Describe(failure, limit), failure);
    }

    private string Describe(Exception failure, TimeSpan limit)
    {
        if (_deadline.IsCancellationRequested)
        {
            return string.Create(
                CultureInfo.InvariantCulture,
                $"timed out: nothing arrived for {limit.TotalSeconds:0.###} seconds.");
        }

        return _request.Status is 0
            ? $"could not be reached at {_request.Endpoint?.Origin}: {failure.Message}"
            : $"ended its reply before it was complete: {failure.Message}";
    }
}
