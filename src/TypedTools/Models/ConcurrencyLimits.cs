namespace TypedTools;

/// <summary>
/// Caps the requests in flight, by provider and by <c>provider/model</c>. A cap halves when the provider is overloaded
/// and then creeps back. The counts live in this object, so all runs must share one.
/// </summary>
public sealed class ConcurrencyLimits : IRequestMeter
{
    private readonly Dictionary<string, AdaptiveGate> _gates = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Makes limits from entries, to which an object initializer can add.</summary>
    public ConcurrencyLimits(IEnumerable<KeyValuePair<string, int>>? limits = null)
    {
        foreach ((string name, int limit) in limits ?? [])
        {
            this[name] = limit;
        }
    }

    /// <summary>
    /// How long a request waits at each cap before it fails as <see cref="ProviderErrorKind.Overloaded"/>.
    /// There is no end by default.
    /// </summary>
    public TimeSpan MaxWait
    {
        get;
        init
        {
            if (value < TimeSpan.Zero && value != Timeout.InfiniteTimeSpan)
            {
                throw new ArgumentOutOfRangeException(nameof(value));
            }

            field = value;
        }
    } = Timeout.InfiniteTimeSpan;

    /// <summary>The clock for <see cref="MaxWait"/>.</summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    /// <summary>
    /// Sets the cap of a provider or a model. Reading gives the cap in force now, which is lower after an overload.
    /// </summary>
    /// <exception cref="KeyNotFoundException">No cap has that name.</exception>
    public int this[string name]
    {
        get => _gates[name].Limit;
        init
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(name);
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
            _gates[name] = new AdaptiveGate(value);
        }
    }

    /// <summary>
    /// Returns middleware that makes each request wait its turn. A model that no entry names is not held.
    /// </summary>
    public ModelMiddleware AsMiddleware() => InvokeAsync;

    ModelMiddleware? IRequestMeter.TryMerge(IRequestMeter inner) => inner == this ? AsMiddleware() : null;

    private ValueTask<ModelReply> InvokeAsync(
        IChatModel next,
        ModelRequest request,
        CancellationToken cancellationToken)
    {
        string name = ModelNames.OfSingle(next);
        string provider = ModelNames.Provider(name);
        AdaptiveGate? modelGate = _gates.GetValueOrDefault(name);
        AdaptiveGate? providerGate = provider == name ? null : _gates.GetValueOrDefault(provider);
        return SendAsync(modelGate, providerGate, next, request, cancellationToken);
    }

    private async ValueTask<ModelReply> SendAsync(
        AdaptiveGate? modelGate,
        AdaptiveGate? providerGate,
        IChatModel next,
        ModelRequest request,
        CancellationToken cancellationToken)
    {
        AdaptiveGate.Slot modelSlot = default;
        AdaptiveGate.Slot providerSlot = default;
        GateOutcome outcome = GateOutcome.Unknown;
        try
        {
            // The model's cap comes first,
            // so that its queue holds none of the slots that the provider's other models need.
            modelSlot = await EnterAsync(modelGate, next, cancellationToken).ConfigureAwait(false);
            providerSlot = await EnterAsync(providerGate, next, cancellationToken).ConfigureAwait(false);
            try
            {
                ModelReply reply = await next.GenerateAsync(request, cancellationToken).ConfigureAwait(false);
                outcome = GateOutcome.Success;
                return reply;
            }
            catch (ProviderException exception) when (exception.Kind == ProviderErrorKind.Overloaded)
            {
                outcome = GateOutcome.Overload;
                throw;
            }
        }
        finally
        {
            providerSlot.Leave(outcome);
            modelSlot.Leave(outcome);
        }
    }

    private async ValueTask<AdaptiveGate.Slot> EnterAsync(
        AdaptiveGate? gate,
        IChatModel model,
        CancellationToken cancellationToken)
    {
        if (gate is null)
        {
            return default;
        }

        try
        {
            return await gate.EnterAsync(MaxWait, TimeProvider, cancellationToken).ConfigureAwait(false);
        }
        catch (TimeoutException exception)
        {
            string message = $"A request to '{model.Name}' waited {MaxWait} at its concurrency cap, and was not sent.";
            throw new ProviderException(message, exception)
            {
                Kind = ProviderErrorKind.Overloaded,
                Provider = ModelNames.Provider(model.Name),
            };
        }
    }
}
