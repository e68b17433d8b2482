namespace TypedTools.Providers;

/// <summary>A model behind one of the wires.</summary>
internal sealed class HttpChatModel(ProviderRegistry registry, Provider provider, string name, string model) : IChatModel
{
    public string Name => name;

    public async ValueTask<ModelReply> GenerateAsync(ModelRequest request, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(request);
        Endpoint endpoint = provider.Resolve(registry.Variables);
        var wireRequest = WireRequest.ToSend(Wire.For(provider.ChooseWire(endpoint, request)), provider.Host, endpoint, model, request);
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
                    return await exchange.RunAsync(registry.GetHttpClient(), message, request.OnDelta).ConfigureAwait(false);
                }
                catch (ProviderException failure) when (exchange.MayRetry && transport.DelayBeforeRetry(failure, retries) is { } wait)
                {
                    delay = wait;
                }
            }

            await Task.Delay(delay, transport.TimeProvider, cancellationToken).ConfigureAwait(false);
        }
    }

    public override string ToString() => name;
}
