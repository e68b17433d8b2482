namespace TypedTools.Providers;

/// <summary>A model behind one of the wires.</summary>
internal sealed class HttpChatModel(ProviderRegistry registry, Provider provider, string name, string model)
    : IChatModel
{
    public string Name => name;

    public async ValueTask<ModelReply> GenerateAsync(
        ModelRequest request,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(request);
        Endpoint endpoint = provider.Resolve(registry.Variables);
        var wire = Wire.For(provider.ChooseWire(endpoint, request));
        var wireRequest = WireRequest.ToSend(wire, provider.Host, endpoint, model, request);
        using RequestBody body = wireRequest.WriteBody();
        TransportOptions transport = registry.Transport;
        for (int retries = 0; ; retries++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            TimeSpan delay;
            using (var exchange = new Exchange(wireRequest, transport, cancellationToken))
            {
                try
                {
                    using var message = ProviderMessage.Create(wireRequest, endpoint, body, provider.Headers);
                    HttpClient client = registry.GetHttpClient();
                    return await exchange.RunAsync(client, message, request.OnDelta).ConfigureAwait(false);
                }
                catch (ProviderException failure) when (exchange.MayRetry && transport.AllowsRetry(failure, retries))
                {
                    delay = transport.DelayBeforeRetry(failure, retries);
                }
            }

            await Task.Delay(delay, transport.TimeProvider, cancellationToken).ConfigureAwait(false);
        }
    }

    public override string ToString() => name;
}
